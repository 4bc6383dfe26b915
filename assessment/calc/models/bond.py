"""Bond of corroded bars by formula or table."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from assessment.bond import empirical, han_lee, mc2010
from assessment.bond.models import BOND_MODELS, BondCase
from assessment.calc.case_notes import NOTES, join_notes
from assessment.calc.model import Model
from assessment.inputs.common import COVER, MASS_LOSS
from assessment.inputs.members import MEMBERS
from assessment.inputs.quantity import YES_NO, Rule, choice, number, output
from assessment.messages import message

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DIAMETER = number("bar_diameter_mm", "Bar diameter", "mm", 2, 80, "Of the sound bar.", required=True)
LOSS = MASS_LOSS.but(required=True, help="")
BAR_IN_COVER = (
    MEMBERS["fck_mpa"].but(required=True),
    DIAMETER,
    COVER.but(required=True, help="Clear cover, or half the clear spacing if that is less."),
    LOSS,
)
SOUND_BOND = output("bond_sound_mpa", "Sound bond", "MPa", "Mean strength, with no safety margin.")
BOND = output("bond_mpa", "Bond", "MPa", "Mean strength, with no safety margin.")
RETENTION = output("bond_retention", "Bond retention", help="Corroded over sound bond.")

_DETAILING = (
    MEMBERS["bar_surface"],
    choice("links", "Links", YES_NO, "Links enclose the bar.", default="no"),
)
_LINKS = (
    number("stirrup_area_mm2", "Stirrup area", "mm²", 1, 5000, "Of the legs that cross the splitting plane."),
    number("stirrup_fy_mpa", "Stirrup yield strength", "MPa", 150, 1000),
    MEMBERS["stirrup_spacing_mm"],
)
_LINK_COLUMNS = [quantity.name for quantity in _LINKS]


def bond_case(cases: pd.DataFrame) -> BondCase:
    """A column that the model does not take is left blank."""

    def numbers(name: str) -> Any:
        return cases[name].to_numpy() if name in cases else np.full(len(cases), np.nan)

    diameter, cover = numbers("bar_diameter_mm"), numbers("cover_mm")
    words = cases.reindex(columns=["bar_surface", "links"], fill_value="")
    return BondCase(
        diameter,
        cover,
        han_lee.cover_ratio(cover, diameter),
        numbers("fck_mpa"),
        numbers("mass_loss_pct"),
        (words.bar_surface == "plain").to_numpy(),
        (words.links == "yes").to_numpy(),
    )


def _retention_and_notes(name: str, cases: pd.DataFrame) -> dict[str, Any]:
    model, case = BOND_MODELS[name], bond_case(cases)
    return {"bond_retention": model.retention(case), "notes": join_notes(model.notes(case), len(cases))}


def _han_lee(cases: pd.DataFrame) -> Mapping[str, Any]:
    case, result = bond_case(cases), _retention_and_notes("han-lee", cases)
    sound = han_lee.sound_bond(case.fc, case.cover_ratio)
    bond = han_lee.corroded_bond(sound, result["bond_retention"])
    length = han_lee.development_length(case.bar_diameter, cases.fy_mpa.to_numpy(), bond)
    return result | {"bond_sound_mpa": sound, "bond_mpa": bond, "ld_bond_mm": length}


def _mc2010(cases: pd.DataFrame) -> Mapping[str, Any]:
    depth = mc2010.penetration(cases.bar_diameter_mm.to_numpy(), cases.mass_loss_pct.to_numpy())
    return _retention_and_notes("mc2010", cases) | {"penetration_mm": depth}


def _cabrera(cases: pd.DataFrame) -> Mapping[str, Any]:
    result = _retention_and_notes("cabrera", cases)
    return result | {"bond_mpa": result["bond_retention"] * empirical.CABRERA_SOUND_BOND}


def _maaddawy(cases: pd.DataFrame) -> Mapping[str, Any]:
    case, a1, a2 = bond_case(cases), cases.a1.to_numpy(), cases.a2.to_numpy()
    links = (cases.stirrup_area_mm2 * cases.stirrup_fy_mpa / cases.stirrup_spacing_mm).fillna(0).to_numpy()
    sound, bond = (
        empirical.maaddawy_bond(case.fc, case.cover, case.bar_diameter, loss, a1, a2, links)
        for loss in (np.zeros(len(cases)), case.mass_loss)
    )
    doubt = {
        message(
            "calc.bond.a2_per_percent",
            "A2 is so small that it may be quoted per percent of loss: if so, multiply it by 100.",
        ): a2 > -0.1
    }
    return {
        "bond_sound_mpa": sound,
        "bond_mpa": bond,
        "bond_retention": bond / sound,
        "notes": join_notes(doubt, len(cases)),
    }


def _column(name: str) -> str:
    return f"retention_{name.replace('-', '_')}"


def _side_by_side(cases: pd.DataFrame) -> Mapping[str, Any]:
    case = bond_case(cases)
    notes = BOND_MODELS["han-lee"].notes(case) | BOND_MODELS["mc2010"].notes(case)
    retentions = {_column(name): model.retention(case) for name, model in BOND_MODELS.items()}
    return retentions | {"notes": join_notes(notes, len(cases))}


def sweep(cases: pd.DataFrame, row: int) -> pd.DataFrame:
    """One case at every mass loss from nothing to 40 %, or to its own if that is more."""
    losses = max(40, cases.mass_loss_pct.iloc[row]) * np.linspace(0, 1, 600) ** 2
    return cases.iloc[[row] * losses.size].assign(mass_loss_pct=losses).reset_index(drop=True)


def _plot_side_by_side(cases: pd.DataFrame, _: pd.DataFrame) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    case = bond_case(sweep(cases, 0))
    for name, model in BOND_MODELS.items():
        axes.plot(
            case.mass_loss, model.retention(case), label=model.label, lw=3 if name == "han-lee" else 1.3
        )
    axes.axvline(cases.mass_loss_pct.iloc[0], color="0.5", linestyle=":")
    axes.set(xlabel="Mass loss (%)", ylabel="Bond retention", title="The first case, by every model")
    figure.legend(loc="outside right center")
    return figure


def _regression(name: str) -> Model:
    summary = f"Bond retention from mass loss alone, by {BOND_MODELS[name].label}."
    return Model(name, summary, (LOSS,), (RETENTION, NOTES), lambda cases: _retention_and_notes(name, cases))


MODELS = (
    Model(
        "han-lee",
        "Bond strength and bond length of a corroded ribbed bar, by Han & Lee (2024).",
        (*BAR_IN_COVER, MEMBERS["fy_mpa"].but(help="Blank: no length is given."), MEMBERS["bar_surface"]),
        (
            SOUND_BOND,
            BOND,
            RETENTION,
            output("ld_bond_mm", "Bond length", "mm", "At mean bond. It never replaces the code's length."),
            NOTES,
        ),
        _han_lee,
    ),
    Model(
        "mc2010",
        "Bond retention of ribbed and plain bars, by the table of fib Model Code 2010.",
        (DIAMETER, LOSS, *_DETAILING),
        (output("penetration_mm", "Penetration", "mm"), RETENTION, NOTES),
        _mc2010,
    ),
    Model(
        "cabrera",
        "Bond strength from mass loss alone, by Cabrera (1996).",
        (LOSS,),
        (BOND, RETENTION, NOTES),
        _cabrera,
    ),
    Model(
        "maaddawy",
        "Bond strength with links, by Maaddawy et al. (2005).",
        (
            *BAR_IN_COVER,
            number("a1", "A1", "", 0.1, 3, "Depends on the corrosion current.", required=True),
            number("a2", "A2", "", -20, 0, "Multiplies the mass loss as a fraction.", required=True),
            *_LINKS,
        ),
        (SOUND_BOND, BOND, RETENTION, NOTES),
        _maaddawy,
        rules=(
            Rule(
                "stirrup_area_mm2",
                lambda rows: rows[_LINK_COLUMNS].notna().sum(axis=1).isin((1, 2)),
                "give the stirrups' area, yield strength and spacing together, or none of them",
            ),
        ),
    ),
    *map(_regression, ("auyeung", "bhargava", "chung", "lee", "stanish")),
    Model(
        "bond",
        "Bond retention by every model, side by side, as a member would be given it.",
        (*BAR_IN_COVER, *_DETAILING),
        (*(output(_column(name), model.label) for name, model in BOND_MODELS.items()), NOTES),
        _side_by_side,
        plot=_plot_side_by_side,
    ),
)
