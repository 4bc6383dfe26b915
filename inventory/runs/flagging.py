"""Opens, refreshes and clears flags from a run's results."""

from typing import Any

import numpy as np
import pandas as pd
from django.utils import timezone

from assessment.member.criticality import flag_criticality
from assessment.member.results import CHECKS, Assessment
from assessment.member.thresholds import OWN
from assessment.messages import phrase
from inventory.db import bulk
from inventory.models import Flag, FlagEvent, Run

_KEY = ["member_id", "check_name"]


def _on_file(flags: Any) -> pd.DataFrame:
    frame = bulk.read_frame(flags, (), **{name: name for name in ("id", *_KEY, "state", "clause")})
    return frame.astype({"id": int, "member_id": int, "check_name": object})


def _log(run: Run, kind: str, flag_ids: pd.Series, **columns: Any) -> None:
    events = pd.DataFrame({"flag_id": flag_ids}).assign(
        organisation_id=run.organisation_id, run_id=run.pk, kind=kind, created_at=timezone.now(), **columns
    )
    bulk.insert_frame(FlagEvent, events)


def _clear(run: Run, flag_ids: pd.Series, **event: Any) -> None:
    flags = Flag.objects.filter(bulk.among("pk", flag_ids))
    flags.update(state=Flag.State.CLEARED, cleared_at=timezone.now())
    _log(run, FlagEvent.Kind.CLEARED, flag_ids, **event)


def clear_retired(run: Run, members: Any) -> None:
    flags = _on_file(Flag.objects.filter(member__in=members, state=Flag.State.OPEN))
    _clear(run, flags["id"], text=phrase("The member was retired."))


def update_flags(run: Run, assessment: Assessment, result_ids: pd.Series) -> None:
    """Opens, updates and clears flags from a run's results.

    `result_ids` are indexed by the members for which this run is the newest.
    """
    flags = Flag.objects.filter(bulk.among("member_id", result_ids.index))
    known = _on_file(flags)
    failing = assessment.flags[assessment.flags.index.isin(result_ids.index)]
    if known.empty and failing.empty:
        return
    failing = failing.rename(columns={"check": "check_name"}).rename_axis("member_id").reset_index()
    failing = failing.astype({"member_id": int, "check_name": object})
    failing["result_id"] = failing["member_id"].map(result_ids)
    failing["criticality"] = flag_criticality(failing["check_name"], failing["utilisation"])
    matched = failing[_KEY].merge(known, "left", on=_KEY)
    new, again = matched["id"].isna(), matched["state"] == Flag.State.CLEARED.value

    opening = {"state": Flag.State.OPEN.value, "opened_at": timezone.now()}
    bulk.insert_frame(Flag, failing[new].assign(organisation_id=run.organisation_id, **opening))
    bulk.update_frame(Flag, failing.drop(columns=_KEY).assign(id=matched["id"])[~new])
    # What was acknowledged or accepted was the earlier failure.
    Flag.objects.filter(bulk.among("pk", matched["id"][again].astype(int))).update(
        **opening, cleared_at=None, acknowledged_at=None, accepted_until=None, accepted_reason=""
    )
    if (new | again).any():
        opened = failing[new | again].merge(_on_file(flags)[["id", *_KEY]], on=_KEY)
        _log(run, FlagEvent.Kind.OPENED, opened["id"], result_id=opened["result_id"], text=opened["reason"])

    # A check that has only become incomplete has not passed, so its flag stays open.
    still_open = known[known["state"] == Flag.State.OPEN.value]
    statuses = assessment.results.loc[still_open["member_id"], [f"{check}_status" for check in CHECKS]]
    checks = pd.Index(list(CHECKS)).get_indexer(still_open["check_name"])
    status = statuses.to_numpy(object)[np.arange(len(checks)), checks]
    clears = (status != "fail") & (status != "incomplete") & (checks >= 0)
    if len(cleared := still_open[clears]):
        # Flexure with no demand is `n/a` once the strength is restored, which is no lapse.
        lapsed = (status[clears] == "n/a") & (cleared["clause"] != OWN.source).to_numpy()
        why = np.where(lapsed, phrase("The check no longer applies; it was not passed."), "")
        _clear(run, cleared["id"], result_id=cleared["member_id"].map(result_ids), text=why.astype(object))
