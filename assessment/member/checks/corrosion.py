"""Is there evidence of the bars' state, and do indirect readings warn of corrosion?"""

import numpy as np

from assessment.corrosion.loss import CHLORIDE_EXPOSURES
from assessment.formatting import Figured
from assessment.member.bounds import deciding_loss
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.evidence.history import at
from assessment.member.evidence.indicators import ACTIVE_MV, INDICATORS, PASSIVE_MV
from assessment.member.properties.members import Notes
from assessment.member.properties.remaining import least_section_loss
from assessment.member.thresholds import NOTABLE_LOSS_PCT
from assessment.trace.equation import unrecorded
from assessment.units import DAYS_PER_YEAR


def check_corrosion(condition: Condition, doubts: Notes) -> Outcome:
    history, m, corrosion = condition.history, condition.members, condition.corrosion
    potential, resistivity, carbonation, chloride = (condition.measured[name] for name in INDICATORS)
    crack = history.highest(history.column("corrosion_crack_mm"))
    series, greatest = corrosion.series, np.zeros(len(m))
    np.fmax.at(greatest, series.member, series.mass_loss)
    repaired, defects = history.repair >= 0, condition.defects
    unmeasured, signs = defects.bars_unmeasured, history.any(defects.signs)
    deciding = deciding_loss(condition, unmeasured)
    stirrups = m.damage.stirrup_loss
    with unrecorded(), np.errstate(all="ignore"):
        worst_bar = least_section_loss(m, corrosion.mass_loss)
    broken = history.any(defects.of_kind("broken-bar"))
    salty = np.isin(m.exposure, CHLORIDE_EXPOSURES)
    old, dry = (
        history.today - corrosion.day > 10 * DAYS_PER_YEAR,
        (m.exposure == "X0") | (m.exposure == "XC1"),
    )
    return Outcome(
        due=np.ones(len(m), bool),
        incomplete={
            "The bars have not been measured since signs of corrosion were seen: measure them.": unmeasured,
            Figured("The member would fail from a mean loss of {} %.", deciding): deciding > 0,
            "No inspection has measured section loss: assessed as built.": ~corrosion.known & ~repaired,
            "Section loss has not been measured since the repair: assessed as built.": ~corrosion.known
            & repaired,
            "With no exposure, the measured loss is not carried forward.": (
                corrosion.rate_source == "exposure"
            )
            & (m.exposure == ""),
        },
        watch={
            "Rust stains or lost cover are open: repair them, and record the repair.": signs & ~unmeasured,
            "A broken bar is open: repair it, and record the repair.": broken,
            f"A bar has lost {NOTABLE_LOSS_PCT:g} % of its section or more.": (worst_bar >= NOTABLE_LOSS_PCT)
            & ~broken,
            f"A stirrup has lost {NOTABLE_LOSS_PCT:g} % of its section or more.": stirrups
            >= NOTABLE_LOSS_PCT,
            "A corrosion crack was seen, although the preferred reading shows no loss.": (crack.value > 0)
            & (corrosion.mass_loss == 0),
            "Half-cell potential is below −350 mV (CSE): corrosion is likely.": potential.value < ACTIVE_MV,
            "Resistivity is 10 kΩ·cm or less: corrosion can be fast.": resistivity.value <= 10,
            "Corrosion current is 1 µA/cm² or more: corrosion is fast.": corrosion.current.value >= 1,
            "Carbonation has reached the bars.": carbonation.value >= condition.protecting_cover,
            "Chloride at the bars is at or above the threshold for corrosion.": chloride.value >= 1,
            "Mass loss is 20 % or more: the bars may be brittle.": corrosion.mass_loss >= 20,
            "Section loss has not been measured for over ten years, and the member is not dry.": old & ~dry,
            **doubts,
        },
        notes={
            "The evidence is a look at the surface, and chlorides can pit a bar under sound cover.": salty
            & (corrosion.source == "visual"),
            "Half-cell potential is between −200 and −350 mV (CSE): corrosion is uncertain.": (
                potential.value >= ACTIVE_MV
            )
            & (potential.value < PASSIVE_MV),
            "The half-cell reading names no electrode, and is read as copper sulphate.": at(
                history.column("electrode"), potential.row, "none"
            )
            == "",
            "An earlier inspection found more loss than the latest, and no repair is recorded.": greatest
            > corrosion.mass_loss + 0.5,
            "Loss is inferred from a corrosion crack, by a relation fitted to two beams.": (
                corrosion.source == "corrosion_crack_mm"
            )
            & (corrosion.reading > 0),
            "The evidence of section loss is more than ten years old.": old & dry,
        },
    )
