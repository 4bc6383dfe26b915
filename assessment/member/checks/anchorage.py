"""Is the bar embedded far enough, now that corrosion has weakened its bond?"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.arrays import either
from assessment.bond import han_lee
from assessment.bond.models import BOND_MODELS, BondCase, sampled_retention
from assessment.codes.base import Code
from assessment.codes.shear.resistance import chord_force
from assessment.inputs.quantity import output
from assessment.limit import Limit
from assessment.member.checks.blanks import material_blanks, section_blanks
from assessment.member.checks.check import EVERY_KIND, Blanks, Case, Check, Consequence
from assessment.member.checks.outcome import Outcome
from assessment.member.evidence.condition import Condition
from assessment.member.properties.members import Columns, Members
from assessment.member.properties.reinforcement import Bars
from assessment.member.properties.remaining import as_anchored, steel_left, stirrup_loss, thin_bar_loss
from assessment.member.properties.web import tension_steel, web_of
from assessment.member.thresholds import LINKS_LEFT, LONGEST_BAR_MM, OWN
from assessment.messages import Figure, Notes, Term, message, phrase
from assessment.trace.equation import HOLDFAST, Clause, equation, stage, unrecorded
from assessment.units import Array, Megapascals, Millimetres, Newtons, Percent, Ratio, SquareMillimetres

LEAST_RETENTION = 0.001
LEAST_SUPPORT_MM = 150.0
"""KDS and ACI carry bars this far into a support."""
_NEAR_FLOOR = 1.05
"""Han & Lee's curve only approaches its floor."""
_PLAIN = Clause("Holdfast method: these codes cover ribbed bars only", checked=False)


class Anchorage(NamedTuple):
    outcome: Outcome
    retention: Ratio
    required: Millimetres
    """To develop the bars' whole strength, which a support may not need."""


@equation("C", HOLDFAST)
def bond_cover(cover: Millimetres, spacing: Millimetres, bar_diameter: Millimetres) -> Millimetres:
    """Concrete around the bar: the cover, or half the clear spacing."""
    return np.minimum(cover, (spacing - bar_diameter) / 2)


@equation("τ_0,p", _PLAIN)
def plain_bond(ribbed: Megapascals) -> Megapascals:
    """Bond strength of the sound plain bar: half that of a ribbed one."""
    return ribbed / 2


@equation("l_p", _PLAIN)
def plain_length(ribbed: Millimetres) -> Millimetres:
    """Length for a plain bar: twice that for a ribbed one."""
    return 2 * ribbed


@equation("R", HOLDFAST)
def confined_retention(unconfined: Ratio, in_links: Ratio, stirrup_loss: Percent) -> Ratio:
    """Bond retention inside stirrups, which hold a split cover on as far as they are left."""
    return unconfined + np.maximum(0, in_links - unconfined) * (1 - stirrup_loss / 100)


@equation("l_req,thin", HOLDFAST, solves="The same steps for the thinnest bars, at their own loss")
def thin_bars_length(length: Millimetres) -> Millimetres:
    """Required length of the thinnest bars, which need more than the largest."""
    return length


@equation("F_t", HOLDFAST, solves="The force that shear puts in the bars, as found under Shear, plus M / z")
def support_force(force: Newtons) -> Newtons:
    """Force to be anchored at the support."""
    return force


@equation("k_F", HOLDFAST)
def force_share(force: Newtons, steel: SquareMillimetres, design_yield: Megapascals) -> Ratio:
    """Share of the bars' strength that is to be anchored."""
    return np.minimum(force / (steel * design_yield), 1)


@equation("l_sup", HOLDFAST)
def support_length(share: Ratio, required: Millimetres, least: Millimetres) -> Millimetres:
    """Length that anchors that force, and is no less than the code's least at a support."""
    return np.maximum(share * required, np.minimum(required, least))


@equation("R_min", HOLDFAST)
def spent_retention(mass_loss: Percent) -> Ratio:
    """No bond is left; a trace is kept so that results stay finite."""
    return 0 * mass_loss + LEAST_RETENTION


@equation("l_req", HOLDFAST)
def required_length(code: Millimetres, bond: Millimetres, straight: Millimetres) -> Millimetres:
    """Required length: the code's, lengthened once the corroded bond needs more than the code gives."""
    return code * np.maximum(1, bond / straight)


@equation("l_ret", HOLDFAST)
def retained_length(code: Millimetres, retention: Ratio) -> Millimetres:
    """Length that keeps the code's whole margin."""
    return code / retention


def _for_surface(m: Members, ribbed: Millimetres) -> Millimetres:
    return either(m.plain, lambda: plain_length(ribbed), lambda: ribbed)


def code_lengths(m: Members, code: Code) -> tuple[Millimetres, Millimetres]:
    """For the sound bar: straight, and as it is detailed."""
    straight = _for_surface(m, code.straight_length(m))
    return straight, either(
        m.hooked,
        lambda: _for_surface(m, code.hook_length(m)),
        lambda: either(m.lapped, lambda: _for_surface(m, code.lap_length(m)), lambda: straight),
    )


def _drawn_straight(m: Members, code: Code, straight: Millimetres) -> Millimetres:
    """A hook's length does not grow as the straight bar's does, so that growth must not excuse its bond."""

    def drawn() -> Millimetres:
        with stage("Bond and anchorage", "0"):
            return _for_surface(m, code.straight_length(m.drawn or m))

    shorter = either(m.hooked & (m.drawn is not None), drawn, lambda: straight)
    return either(m.hooked & (shorter < straight), lambda: shorter, lambda: straight)


def _with_bond(clause: Clause, model: str) -> str:
    return message("with-bond", "{clause}; bond by {model}", clause=Term(clause.source), model=Term(model))


def bond_case(m: Members, mass_loss: Percent) -> BondCase:
    cover = bond_cover(m.cover, m.spacing, m.bar_diameter)
    ratio = han_lee.cover_ratio(cover, m.bar_diameter)
    with unrecorded():
        links = (m.transverse_index > 0) & ~(stirrup_loss(m, mass_loss) > 100 * (1 - LINKS_LEFT))
    return BondCase(m.bar_diameter, cover, ratio, m.fck, mass_loss, m.plain, links)


def _inside_stirrups(m: Members, case: BondCase, unconfined: Ratio, stirrups: Percent) -> Ratio:
    """Han & Lee's curve comes from cubes with no stirrups. The tests of beams that earn this had no laps."""
    held = (m.stirrups.area > 0) & ~m.bond_named & ~m.plain & ~m.lapped & (m.damage.spalling.uncovered == 0)

    def confined() -> Ratio:
        with stage(None, "links"):
            in_links = BOND_MODELS["mc2010"].retention(replace(case, links=np.ones(len(m), bool)))
        return confined_retention(unconfined, in_links, stirrups)

    return either(held & (case.mass_loss > 0), confined, lambda: unconfined)


def _retention(m: Members, modelled: Ratio, mass_loss: Percent) -> Ratio:
    if m.bond_deviate is not None:
        modelled = sampled_retention(modelled, m.bond_deviate)
    spent = (modelled < LEAST_RETENTION) | (mass_loss >= 100)
    return either(spent, lambda: spent_retention(mass_loss), lambda: modelled)


def _with_thin_bars(
    m: Members, code: Code, bond_model: str, mass_loss: Percent, required: Millimetres
) -> Millimetres:
    """A thin bar needs less length when sound, but loses its bond sooner."""
    if not m.bars.mixed.any():
        return required
    with unrecorded():
        diameter = np.where(m.bars.mixed, m.bars.thin_diameter, m.bar_diameter)
        area = m.bar_area * (diameter / m.bar_diameter) ** 2
        thin = replace(m, bar_diameter=diameter, bar_area=area, bars=Bars.of_one_size(len(m)), drawn=None)
        thin = replace(
            thin,
            damage=replace(
                m.damage, stirrup_loss=stirrup_loss(m, mass_loss), mean_loss=np.full(len(m), 100.0)
            ),
        )
        length = check_anchorage(
            thin, code, bond_model, thin_bar_loss(mass_loss, m.bar_diameter, diameter)
        ).required
    return either(m.bars.mixed & (length > required), lambda: thin_bars_length(length), lambda: required)


def _share_at_support(m: Members, code: Code, mass_loss: Percent, required: Millimetres) -> Ratio:
    """Gives the share of the bars' strength that a support's shear and moment call on."""
    assert code.shear
    with unrecorded():
        steel = steel_left(m, mass_loss)
        found = code.shear(web_of(m, code, mass_loss, steel, required))
        factor = code.strength_factor(np.ones(len(m)), m.fy)
        force = chord_force(found.bar_force, np.nan_to_num(m.design_moment) / factor, found.lever, 1)
    return force_share(support_force(force), tension_steel(m, steel), code.design_yield(m.fy))


def check_anchorage(
    m: Members, code: Code, bond_model: str, mass_loss: Percent, limits_only: bool = False
) -> Anchorage:
    """`limits_only` leaves out the result values and the notes."""
    model, case = BOND_MODELS[bond_model], bond_case(m, mass_loss)
    stirrups = stirrup_loss(m, mass_loss)
    built, m = m, as_anchored(m, stirrups)
    ribbed = han_lee.sound_bond(m.fck, case.cover_ratio)
    sound = either(m.plain, lambda: plain_bond(ribbed), lambda: ribbed)
    modelled = model.retention(case)
    unconfined = _retention(m, modelled, mass_loss)
    retention = _retention(m, _inside_stirrups(m, case, modelled, stirrups), mass_loss)
    bond = han_lee.corroded_bond(sound, retention)
    by_bond = han_lee.development_length(m.bar_diameter, m.fy, bond)
    straight, by_code = code_lengths(m, code)
    required = required_length(by_code, by_bond, _drawn_straight(m, code, straight))
    retained = retained_length(by_code, unconfined)
    whole = either(m.retained_basis & (retained > required), lambda: retained, lambda: required)
    governing = whole = _with_thin_bars(built, code, bond_model, mass_loss, whole)
    # A support that bends in service and has no design moment may need all of the bars' strength.
    sheared = m.end_support | (m.support & ~np.isnan(m.design_shear) & (m.design_moment > 0))
    if sheared.any() and code.shear:
        share = _share_at_support(built, code, mass_loss, whole)
        least, sheared = (
            np.maximum(code.least_support_bars * m.bar_diameter, LEAST_SUPPORT_MM),
            sheared & (share >= 0),
        )
        governing = either(sheared, lambda: support_length(share, whole, least), lambda: whole)
        retained = np.where(sheared, share * retained, retained)

    details = (
        (phrase("Required anchorage length"), code.straight_clause, ~m.hooked & ~m.lapped),
        (phrase("Required hook length"), code.hook_clause, m.hooked),
        (phrase("Required lap length"), code.lap_clause, m.lapped),
    )
    limits = [
        Limit(name, governing, "the {} provided", m.anchorage, "mm", _with_bond(clause, model.label), applies)
        for name, clause, applies in details
        if applies.any()
    ]
    unstated = np.isnan(m.anchorage)
    if (beyond := unstated & (governing > LONGEST_BAR_MM)).any():
        longest = np.full(len(m), LONGEST_BAR_MM)
        limits.append(
            Limit("Required length", governing, "the {} of a whole bar", longest, "mm", OWN.source, beyond)
        )
    limits += [limit for limit in code.forbidden_details(m) if np.any(limit.applies)]
    gone, unbonded = mass_loss >= 100, m.damage.spalling.unbonded
    if gone.any():
        limits.insert(
            0,
            Limit(
                "Mass loss",
                mass_loss,
                "anything that a bar survives",
                np.zeros(len(m)),
                "%",
                HOLDFAST.source,
                gone,
            ),
        )
    if limits_only:
        return Anchorage(Outcome(np.ones(len(m), bool), tuple(limits)), retention, whole)
    compressed = either(
        m.column, lambda: _for_surface(m, code.compression_length(m)), lambda: np.zeros(len(m))
    )
    enough, coated = m.anchorage >= governing, m.epoxy & (not code.covers_epoxy)
    outcome = Outcome(
        due=np.ones(len(m), bool),
        limits=tuple(limits),
        values={
            "bond_sound_mpa": sound,
            "bond_mpa": bond,
            "bond_retention": retention,
            "ld_bond_mm": by_bond,
            "ld_code_mm": by_code,
            "ld_required_mm": governing,
            "ld_provided_mm": m.anchorage,
            "stirrup_loss_pct": stirrups,
        },
        incomplete={
            message(
                "anchorage-needed",
                "The anchorage passes if it is at least {length} long.",
                length=Figure(np.ceil(governing), "mm"),
            ): unstated & (governing <= LONGEST_BAR_MM)
        },
        watch={
            message("anchorage-margin", "Corrosion has eaten into the code's margin on anchorage."): (
                m.anchorage < retained
            )
            & enough,
            message(
                "short-in-compression",
                "The anchorage is shorter than the code asks of a column's bars in compression.",
            ): enough & (m.anchorage < compressed),
            message(
                "short-for-epoxy",
                "The anchorage lacks the 50 % more that other codes ask of epoxy-coated bars.",
            ): enough & coated & (m.anchorage < 1.5 * governing),
            **code.doubtful_details(m),
        },
        notes={
            message(
                "plain-bars", "Plain bars are given half the bond and twice the code length of ribbed ones."
            ): m.plain,
            message(
                "no-epoxy-factor", "The code has no factor for epoxy coating, and none is applied."
            ): coated,
            message(
                "no-cover", "The cover is gone, so bond is taken at {least} of cover.", least=Figure(1, "mm")
            ): m.cover <= 1,
            message(
                "unbonded",
                "Lost cover is taken to leave {length} of the anchorage without bond.",
                length=Figure(unbonded, "mm"),
            ): unbonded > 0,
            message(
                "bond-at-floor",
                "Bond is down to the least that its model gives, so more loss no longer lengthens the "
                "required anchorage.",
            ): retention < _NEAR_FLOOR * model.floor,
            **model.notes(case),
        },
    )
    return Anchorage(outcome, retention, whole)


def _anchorage(case: Case) -> Anchorage:
    with stage("Bond and anchorage"):
        m = case.members
        return check_anchorage(m, case.code, m.bond_model[0], case.mass_loss, case.limits_only)


def anchorage_of(case: Case) -> Anchorage:
    """Gives the bond and the required length, which other checks depend on."""
    return case.once(_anchorage)


def _needs(columns: Columns, m: Members) -> Blanks:
    section, unspaced = section_blanks(columns, m), np.isnan(m.spacing + m.transverse_index)
    return material_blanks(columns, m) | {
        "width_mm": unspaced & section["width_mm"],
        "bar_count": unspaced & section["bar_count"],
        "anchorage_mm": np.isnan(m.anchorage),
    }


def _asks(condition: Condition, rows: Array, outcome: Outcome) -> Notes:
    spare = np.floor(outcome.values["ld_provided_mm"] - outcome.values["ld_required_mm"])
    ask = message(
        "record-unbonded-length",
        "Record the length of the lost cover: the anchorage fails if over {length} of it has no bond.",
        length=Figure(spare, "mm"),
    )
    return {ask: condition.spalls.unmeasured_length[rows] & (spare >= 0)}


ANCHORAGE = Check(
    name="anchorage",
    label="Anchorage",
    run=lambda case: anchorage_of(case).outcome,
    needs=_needs,
    asks=_asks,
    outputs=(
        output("bond_sound_mpa", "Sound bond strength", "MPa"),
        output("bond_mpa", "Bond strength", "MPa"),
        output("bond_retention", "Bond retention"),
        output(
            "ld_bond_mm", "Length from bond", "mm", "Develops fy at the mean corroded bond, with no margin."
        ),
        output("ld_code_mm", "Code length", "mm", "For the sound bar, in the stirrups that are left."),
        output("ld_required_mm", "Required length", "mm"),
        output("ld_provided_mm", "Provided length", "mm", "Less any length that has lost its cover."),
        output("stirrup_loss_pct", "Stirrup loss", "%", "Measured, or from the main bars' penetration."),
    ),
    failure=phrase("The bars are not embedded far enough to carry their force"),
    consequence=Consequence.BRITTLE,
    remedy=phrase(
        "Confirm the length of the bars on site. If it is short, anchor or confine their ends, and replace "
        "any cover that has cracked or come loose."
    ),
    needed_by=EVERY_KIND,
)
