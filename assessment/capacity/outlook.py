"""How a structure's ratings will fall as its bars corrode, and when it is likely to need a restriction."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from assessment.arrays import take
from assessment.capacity.ratings import Ratings
from assessment.corrosion.loss import loss_from_penetration, penetration
from assessment.drawings.loadings import LEGAL, OPERATING
from assessment.forecast.evidence import Readings
from assessment.forecast.simulation import LEVELS, paths_of
from assessment.member.rating import rate_sections
from assessment.trace.equation import unrecorded
from assessment.units import Array, Mask, Percent

YEARS_AHEAD = np.array([0, 2, 5, 10, 15, 20, 30, 40, 50])
_FASTEST_FIRST = [1 - chance for chance in LEVELS.values()]


class Outlook(NamedTuple):
    """The least factor of one structure, by each of LEVELS and by year. The first level is the worst."""

    years: Array
    design: Array
    deciding: Array
    """Under the loads that decide a restriction: the legal trucks, or else the design load."""

    @property
    def restriction_years(self) -> dict[str, int | None]:
        """Gives the first year in which the deciding factor is under 1 with each of the chances in LEVELS."""
        years = np.arange(self.years[0], self.years[-1] + 1)
        under = (np.interp(years, self.years, factors) < 1 for factors in self.deciding)
        return {
            name: int(years[at.argmax()]) if at.any() else None
            for name, at in zip(LEVELS, under, strict=True)
        }


def _losses(ratings: Ratings, wanted: Mask) -> Percent:
    """Gives the mean loss by level, year and section. Sections with the same evidence share their paths."""
    condition, m = ratings.condition, ratings.condition.members
    corrosion, readings = condition.corrosion, Readings(condition)
    evidence = [ratings.member, corrosion.mass_loss, corrosion.known, corrosion.rate, m.cover, m.bar_diameter]
    readings_of = np.bincount(condition.history.member, minlength=len(m))
    alike = pd.DataFrame([*evidence, readings_of]).T[wanted & np.isfinite(m.cover + m.bar_diameter)]
    growth = np.zeros((len(LEVELS), len(YEARS_AHEAD), len(m)))
    groups = list(alike.groupby(list(alike), dropna=False).groups.values())
    drawn = paths_of(readings, np.array([rows[0] for rows in groups], int))
    for rows, (found, paths) in zip(groups, drawn, strict=True):
        depths = paths.depth(found.age + YEARS_AHEAD[:, None], found.left)
        # Unmeasured bars may have lost what the priors allow already. Measured ones go on from their reading.
        depths = depths - depths[0] if corrosion.known[rows[0]] else depths
        growth[..., rows] = np.quantile(depths, _FASTEST_FIRST, axis=1)[..., None]
    return loss_from_penetration(penetration(corrosion.mass_loss, m.bar_diameter) + growth, m.bar_diameter)


def _kinds_of_load(ratings: Ratings) -> tuple[Mask, Mask]:
    """Marks the live loads that are a section's design load, and those that decide a restriction."""
    section, level = (
        ratings.cases.live.section,
        np.array([each.level for each in ratings.cases.loadings], object),
    )
    design, level = np.diff(section, prepend=-1) > 0, level[ratings.cases.loading]
    deciding = design
    for better in (level == OPERATING, level == LEGAL):
        deciding = np.where(np.isin(section, section[better]), better, deciding)
    return design, deciding


def outlooks(ratings: Ratings) -> dict[str, Outlook]:
    """Gives an outlook for each structure that has a rating."""
    (design, deciding), rated = _kinds_of_load(ratings), ~np.isnan(ratings.today.factor).all(axis=0)
    kept, m = (design | deciding) & rated, ratings.condition.members
    if not kept.any():
        return {}
    live = take(ratings.cases.live, kept)
    with unrecorded(), np.errstate(all="ignore"):
        losses = _losses(ratings, np.isin(np.arange(len(m)), live.section))
    structure, names = pd.factorize(ratings.condition.columns["structure"][live.section])
    least = np.full((2, len(names), *losses.shape[:2]), np.inf)
    for level, by_year in enumerate(losses):
        again, shifts = np.tile(np.arange(len(m)), len(by_year)), len(m) * np.arange(len(by_year))
        loads = take(live, np.tile(np.arange(len(live.section)), len(by_year)))
        loads = replace(loads, section=np.add.outer(shifts, live.section).ravel())
        found = rate_sections(take(m, again), by_year.ravel(), take(ratings.permanent, again), loads)
        factors = np.fmin.reduce(found.factor).reshape(len(by_year), -1).T
        for kind, marked in enumerate((design[kept], deciding[kept])):
            np.fmin.at(least[kind, :, level], structure[marked], factors[marked])
    least = np.minimum.accumulate(least, axis=-1)
    return {
        name: Outlook(ratings.as_of.year + YEARS_AHEAD, *least[:, number])
        for number, name in enumerate(names)
    }
