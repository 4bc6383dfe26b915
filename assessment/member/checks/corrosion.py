"""Is there evidence of the bars' state, and do indirect readings warn of corrosion?"""

import numpy as np

from assessment.corrosion.loss import CHLORIDE_EXPOSURES
from assessment.member.checks.check import Check
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.evidence.history import at
from assessment.member.evidence.indicators import ACTIVE_MV, INDICATORS, PASSIVE_MV
from assessment.member.properties.remaining import least_section_loss
from assessment.member.thresholds import NOTABLE_LOSS_PCT
from assessment.messages import Figure, Notes, message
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
    stirrups, notable = m.damage.stirrup_loss, Figure(NOTABLE_LOSS_PCT, "%")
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
            message(
                "measure-bars",
                "The bars have not been measured since signs of corrosion were seen: measure them.",
            ): unmeasured,
            message(
                "never-measured", "No inspection has measured section loss: assessed as built."
            ): ~corrosion.known & ~repaired,
            message(
                "unmeasured-since-repair",
                "Section loss has not been measured since the repair: assessed as built.",
            ): ~corrosion.known & repaired,
            message("no-rate", "With no exposure, the measured loss is not carried forward."): (
                corrosion.rate_source == "exposure"
            )
            & (m.exposure == ""),
        },
        watch={
            message(
                "open-signs", "Rust stains or lost cover are open: repair them, and record the repair."
            ): signs & ~unmeasured,
            message("open-broken-bar", "A broken bar is open: repair it, and record the repair."): broken,
            message(
                "patched-since",
                "Signs of corrosion were repaired after the last evidence of the bars: inspect them again.",
            ): defects.last_patched > corrosion.day,
            message("bar-loss", "A bar has lost {loss} of its section or more.", loss=notable): (
                worst_bar >= NOTABLE_LOSS_PCT
            )
            & ~broken,
            message(
                "stirrup-loss", "A stirrup has lost {loss} of its section or more.", loss=notable
            ): stirrups >= NOTABLE_LOSS_PCT,
            message(
                "crack-without-loss",
                "A corrosion crack was seen, although the preferred reading shows no loss.",
            ): (crack.value > 0) & (corrosion.mass_loss == 0),
            message(
                "active-potential", "Half-cell potential is below −350 mV (CSE): corrosion is likely."
            ): potential.value < ACTIVE_MV,
            message(
                "low-resistivity", "Resistivity is 10 kΩ·cm or less: corrosion can be fast."
            ): resistivity.value <= 10,
            message(
                "high-current", "Corrosion current is 1 µA/cm² or more: corrosion is fast."
            ): corrosion.current.value >= 1,
            message("carbonated", "Carbonation has reached the bars."): carbonation.value
            >= condition.protecting_cover,
            message(
                "chloride-at-bars", "Chloride at the bars is at or above the threshold for corrosion."
            ): chloride.value >= 1,
            message(
                "brittle-bars", "Mass loss is 20 % or more: the bars may be brittle."
            ): corrosion.mass_loss >= 20,
            message(
                "evidence-old",
                "Section loss has not been measured for over ten years, and the member is not dry.",
            ): old & ~dry,
            **doubts,
        },
        notes={
            message(
                "pits-can-hide",
                "The evidence is a look at the surface, and chlorides can pit a bar under sound cover.",
            ): salty & (corrosion.source == "visual"),
            message(
                "uncertain-potential",
                "Half-cell potential is between −200 and −350 mV (CSE): corrosion is uncertain.",
            ): (potential.value >= ACTIVE_MV) & (potential.value < PASSIVE_MV),
            message(
                "no-electrode", "The half-cell reading names no electrode, and is read as copper sulphate."
            ): at(history.column("electrode"), potential.row, "none") == "",
            message(
                "earlier-loss",
                "An earlier inspection found more loss than the latest, and no repair is recorded.",
            ): greatest > corrosion.mass_loss + 0.5,
            message(
                "loss-from-crack",
                "Loss is inferred from a corrosion crack, by a relation fitted to two beams.",
            ): (corrosion.source == "corrosion_crack_mm") & (corrosion.reading > 0),
            message("evidence-old-but-dry", "The evidence of section loss is more than ten years old."): old
            & dry,
        },
    )


CORROSION = Check(name="corrosion", label="Corrosion evidence")
