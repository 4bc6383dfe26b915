"""What is left of a member's bars, stirrups and concrete at a given mean loss."""

from dataclasses import replace

import numpy as np

from assessment.arrays import either
from assessment.corrosion import web
from assessment.corrosion.loss import corroded_area, loss_from_penetration, penetration
from assessment.member.properties.members import Members
from assessment.member.thresholds import HOOK_TIES_LEFT
from assessment.section.shape import Shape
from assessment.trace.equation import HOLDFAST, equation, stage, unrecorded
from assessment.units import Array, Megapascals, Millimetres, Percent, Ratio, SquareMillimetres


@equation("A_s,u", HOLDFAST)
def unbroken_area(corroded: SquareMillimetres, broken: Ratio, bars: Ratio) -> SquareMillimetres:
    """Steel area of the unbroken bars; a trace is kept so that results stay finite."""
    return corroded * np.maximum(1 - broken / bars, 0.0001)


@equation("w_thin", HOLDFAST)
def thin_bar_loss(mass_loss: Percent, bar_diameter: Millimetres, thin_diameter: Millimetres) -> Percent:
    """Loss of the thinner bars at the same penetration."""
    return 100 * (
        1 - np.maximum(0, 1 - bar_diameter / thin_diameter * (1 - np.sqrt(1 - mass_loss / 100))) ** 2
    )


@equation("w_all", HOLDFAST)
def mixed_loss(mass_loss: Percent, thin_loss: Percent, thin_share: Ratio) -> Percent:
    """Loss of the bars of both sizes together."""
    return (1 - thin_share) * mass_loss + thin_share * thin_loss


def overall_loss(m: Members, mass_loss: Percent) -> Percent:
    """Gives the loss of all the main bars, when the largest have this loss."""

    def of_both_sizes() -> Percent:
        thin = thin_bar_loss(mass_loss, m.bar_diameter, m.bars.thin_diameter)
        return mixed_loss(mass_loss, thin, m.bars.thin_share)

    return either(m.bars.mixed, of_both_sizes, lambda: mass_loss)


def steel_left(m: Members, mass_loss: Percent) -> SquareMillimetres:
    corroded, broken = corroded_area(m.steel_area, overall_loss(m, mass_loss)), m.damage.broken_bars
    return either(broken > 0, lambda: unbroken_area(corroded, broken, m.bar_count), lambda: corroded)


def _deepened(m: Members, today: Percent, diameter: Millimetres, mass_loss: Percent) -> Percent:
    """Adds to today's loss the penetration by which the mean loss exceeds today's mean."""
    with unrecorded():
        more = penetration(mass_loss, m.bar_diameter) - penetration(m.damage.mean_loss, m.bar_diameter)
        later = loss_from_penetration(penetration(today, diameter) + more, diameter)
    return either((more > 0) & (diameter > 0), lambda: later, lambda: today)


def local_losses(m: Members, mass_loss: Percent) -> list[tuple[Percent, Ratio]]:
    """Gives each level's loss at the least section, with its share of the unbroken bars."""
    levels = []
    for today, share in zip(m.damage.local_loss.T, m.damage.local_share.T, strict=True):
        local = np.maximum(_deepened(m, today, m.bar_diameter, mass_loss), mass_loss)
        with unrecorded():
            levels.append((overall_loss(m, local), share))
    return levels


def least_section_loss(m: Members, mass_loss: Percent) -> Percent:
    """Gives the loss of the worst bar."""
    with unrecorded():
        thin = np.where(m.bars.mixed, thin_bar_loss(mass_loss, m.bar_diameter, m.bars.thin_diameter), 0)
    levels = [np.where(share > 0, local, 0) for local, share in local_losses(m, mass_loss)]
    return np.where(m.damage.broken_bars > 0, 100, np.fmax.reduce([mass_loss, thin, *levels]))


def loss_of_all_bars(m: Members, mass_loss: Percent) -> Percent:
    """Averages the bars' losses at their least sections. The opposite bars have the mean loss."""
    mean = overall_loss(m, mass_loss)
    excess = sum(share * (local - mean) for local, share in local_losses(m, mass_loss))
    broken = m.damage.broken_bars / m.bar_count
    excess = (1 - broken) * excess + broken * (100 - mean)
    # A reading of all the bars is also one of those at the other faces.
    everywhere = m.damage.local_share.sum(axis=1) > 1 - 1e-9
    others = m.compression_area + m.bars.side_count * m.bar_area
    return mean + np.nan_to_num(
        np.where(everywhere | m.tie, 1, m.steel_area / (m.steel_area + others)) * excess
    )


@equation("f_s,least", HOLDFAST)
def least_section_stress(fy: Megapascals, local: Percent, mass_loss: Percent) -> Megapascals:
    """Stress on the mean section at which the least section yields."""
    return fy * (100 - local) / np.maximum(100 - mass_loss, 0.01)


@equation("f_s,mean", HOLDFAST)
def shared_stress(mean: Megapascals, share: Ratio, whole: Megapascals, least: Megapascals) -> Megapascals:
    """Mean stress of the bars, when this share of them is held to its least section."""
    return mean - share * np.maximum(whole - least, 0)


def stress_with_local_loss(
    m: Members, fy: Megapascals, stress: Megapascals, mass_loss: Percent
) -> Megapascals:
    """Gives each bar the lesser of `stress` on its mean section and `fy` on its least one."""
    mean = stress
    for local, share in local_losses(m, mass_loss):
        mean = shared_stress(mean, share, stress, least_section_stress(fy, local, overall_loss(m, mass_loss)))
    return mean


def stirrup_loss(m: Members, mass_loss: Percent) -> Percent:
    """Gives NaN for a member with no stirrups and no reading of them."""
    measured = _deepened(m, m.damage.stirrup_loss, m.stirrups.diameter, mass_loss)

    def at_the_bars_penetration() -> Percent:
        with stage(None, "w"):
            depth = penetration(mass_loss, m.bar_diameter)
        return web.stirrup_loss(depth, m.stirrups.diameter)

    return either(np.isnan(measured) & (m.stirrups.diameter > 0), at_the_bars_penetration, lambda: measured)


@equation("K_tr,c", HOLDFAST)
def corroded_transverse_index(index: Millimetres, stirrup_loss: Percent) -> Millimetres:
    """Transverse reinforcement index of the corroded stirrups."""
    return index * (1 - stirrup_loss / 100)


@equation("l_prov,c", HOLDFAST)
def bonded_length(provided: Millimetres, unbonded: Millimetres) -> Millimetres:
    """Anchorage that is left where the cover is lost."""
    return np.maximum(provided - unbonded, 0)


def as_anchored(m: Members, stirrups: Percent) -> Members:
    """Gives the members with the confinement and the bonded length that they have left."""
    index, unbonded = m.transverse_index, m.damage.spalling.unbonded
    return replace(
        m,
        drawn=m.drawn or (m if ((index > 0) & (stirrups > 0)).any() else None),
        transverse_index=either(
            (index > 0) & (stirrups > 0), lambda: corroded_transverse_index(index, stirrups), lambda: index
        ),
        hook_confined=m.hook_confined & ~(stirrups > 100 * (1 - HOOK_TIES_LEFT)),
        anchorage=either(unbonded > 0, lambda: bonded_length(m.anchorage, unbonded), lambda: m.anchorage),
    )


@equation("b_sp", HOLDFAST)
def spalled_width(width: Millimetres, lost: Millimetres) -> Millimetres:
    """Width that the sides have left."""
    return np.maximum(width - lost, 1)


@equation("h_sp", HOLDFAST)
def spalled_height(height: Millimetres, lost: Millimetres) -> Millimetres:
    """Height below the spalled compression face."""
    return height - lost


@equation("d_sp", HOLDFAST)
def spalled_depth(depth: Millimetres, lost: Millimetres) -> Millimetres:
    """Effective depth below the spalled compression face."""
    return depth - lost


@equation("h_f,sp", HOLDFAST)
def spalled_flange(flange: Millimetres, lost: Millimetres) -> Millimetres:
    """Thickness that the flange has left."""
    return np.maximum(flange - lost, 0)


@equation("y_g,sp", HOLDFAST)
def load_depth(centroid: Millimetres, lost: Millimetres) -> Millimetres:
    """Depth of the axial force, which stays where it was, below the spalled compression face."""
    return centroid - lost


def spalled_shape(m: Members) -> Shape:
    spalling = m.damage.spalling
    if not spalling.any.any():
        return m.shape
    # A circle keeps the greatest circle that fits inside what is left.
    rounded = np.where(
        m.circle, np.maximum(spalling.sides - spalling.compression - spalling.tension, 0) / 2, 0
    )
    top: Array = np.minimum(spalling.compression + rounded, m.depth - 1)
    sides = either(m.circle, lambda: top + spalling.tension + rounded, lambda: spalling.sides)
    lowered = top > 0
    width = either(sides > 0, lambda: spalled_width(m.width, sides), lambda: m.width)
    flange = either(
        lowered & (m.flange_thickness > 0),
        lambda: spalled_flange(m.flange_thickness, top),
        lambda: m.flange_thickness,
    )
    centroid = m.shape.centroid()
    return Shape(
        width,
        either(lowered, lambda: spalled_height(m.height, top), lambda: m.height),
        either(lowered, lambda: spalled_depth(m.depth, top), lambda: m.depth),
        either(flange > 0, lambda: m.flange_width, lambda: width),
        flange,
        either(lowered, lambda: load_depth(centroid, top), lambda: centroid),
        spalling.tension + rounded,
        m.circle,
    )
