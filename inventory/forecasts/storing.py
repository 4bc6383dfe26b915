"""Replaces members' forecasts, and moves the sums by exactly as much."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from django.db.models import Q
from django.utils import timezone

from assessment.forecast.outlook import NO_FORECAST, PRIORS
from assessment.member.status import NOT_APPLICABLE
from inventory.db import bulk
from inventory.forecasts.packing import unpacked
from inventory.models import Run, Standing
from inventory.models.forecasts import ForecastSum, MemberForecast
from inventory.models.results import newer_than

_SUMMED = ("structure_id", "as_of", "basis", "curves")
_BATCH = 5000


@dataclass
class _Change:
    onsets: Counter[str] = field(default_factory=Counter)
    dates: Counter[str] = field(default_factory=Counter)
    from_priors: int = 0

    def apply(self, row: ForecastSum) -> None:
        for name in ("onsets", "dates"):
            total = Counter(getattr(row, name))
            total.update(getattr(self, name))
            setattr(row, name, {key: value for key, value in total.items() if value})
        row.from_priors += self.from_priors


def _portfolio_sum(organisation_id: int) -> ForecastSum:
    """Takes the lock under which an organisation's forecasts and sums are written."""
    bulk.lock(f"forecasts of {organisation_id}")
    found: ForecastSum = ForecastSum.objects.get_or_create(organisation_id=organisation_id, structure=None)[0]
    return found


def _move_sums(whole: ForecastSum, removed: Iterable[Any], added: Iterable[Any]) -> None:
    """Takes the removed rows out of the sums, and puts the added ones in. Rows are tuples of _SUMMED."""
    groups: dict[tuple[int, int, datetime.date, bool], list[bytes]] = defaultdict(list)
    for sign, rows in ((-1, removed), (1, added)):
        for structure, as_of, basis, curves in rows:
            if basis != NO_FORECAST:
                groups[sign, structure, as_of, basis == PRIORS].append(curves)
    changes: dict[int | None, _Change] = defaultdict(_Change)
    for (sign, structure, as_of, priors), blobs in groups.items():
        steps = sign * np.diff(unpacked(blobs)[0].sum(axis=0), prepend=0)
        onsets = {str(year): step for year, step in enumerate(steps.tolist(), as_of.year)}
        for change in (changes[structure], changes[None]):
            change.onsets.update(onsets)
            change.dates[str(as_of)] += sign * len(blobs)
            if priors:
                change.from_priors += sign * len(blobs)
    changes.pop(None, _Change()).apply(whole)
    whole.save()

    stored = ForecastSum.objects.filter(structure__in=list(changes))
    sums = {row.structure_id: row for row in stored}
    for pk, change in changes.items():
        change.apply(sums.setdefault(pk, ForecastSum(organisation_id=whole.organisation_id, structure_id=pk)))
    stored.delete()
    for row in sums.values():
        row.pk = None
    ForecastSum.objects.bulk_create(sums.values(), batch_size=1000)


def _replace(whole: ForecastSum, member_ids: Sequence[int], added: Iterable[Any] = ()) -> None:
    old = MemberForecast.objects.filter(pk__in=member_ids)
    _move_sums(whole, old.values_list(*_SUMMED), added)
    old.delete()


def carry_forecasts(run: Run, fingerprints: pd.Series) -> list[int]:
    """Moves to this run the forecasts whose fingerprint is still the same, and gives their members' ids.

    Call it inside a transaction. The curves and their dates stay, and so do the sums.
    """
    _portfolio_sum(run.organisation_id)
    held = MemberForecast.objects.filter(bulk.among("pk", fingerprints.index)).exclude(
        newer_than(run.revision, run.pk)
    )
    stored = bulk.read_frame(held, id="pk", fingerprint="fingerprint")
    same = stored["id"][stored["fingerprint"].to_numpy() == fingerprints[stored["id"]].to_numpy()]
    MemberForecast.objects.filter(bulk.among("pk", same)).update(run=run, revision=run.revision)
    return list(same.tolist())


def store_forecasts(run: Run, rows: pd.DataFrame) -> None:
    """Stores forecasts, inside the caller's transaction.

    A member that has been retired, or has a newer forecast, is left alone.
    """
    whole, ids = _portfolio_sum(run.organisation_id), rows.index.tolist()
    structures = dict(Standing.objects.filter(pk__in=ids).values_list("pk", "structure_id"))
    newer = MemberForecast.objects.filter(newer_than(run.revision, run.pk), pk__in=ids)
    ids = sorted(set(structures) - set(newer.values_list("pk", flat=True)))
    rows = rows.loc[ids].assign(
        member_id=ids,
        structure_id=[structures[pk] for pk in ids],
        organisation_id=run.organisation_id,
        run_id=run.pk,
        revision=run.revision,
        as_of=run.as_of,
    )
    _replace(whole, ids, rows[list(_SUMMED)].itertuples(index=False))
    bulk.insert_frame(MemberForecast, rows)


def drop_forecasts(organisation_id: int, members: Any) -> None:
    """Drops the forecasts of those `members` that are retired or not structural.

    Call it inside a transaction.
    """
    whole = _portfolio_sum(organisation_id)
    unchecked = Q(standing=None) | Q(standing__severity=NOT_APPLICABLE)
    gone = members.filter(unchecked, forecast__isnull=False).values_list("pk", flat=True)
    for ids in bulk.batches(list(gone), _BATCH):
        _replace(whole, ids)


def mark_outdated(organisation_id: int) -> None:
    ForecastSum.objects.filter(pk=_portfolio_sum(organisation_id).pk).update(outdated_at=timezone.now())


def mark_caught_up(organisation_id: int, since: datetime.datetime) -> None:
    """Notes that every result up to `since` has been forecast, or is waiting to be."""
    whole = ForecastSum.objects.filter(pk=_portfolio_sum(organisation_id).pk)
    whole.filter(outdated_at__lte=since).update(outdated_at=None)
