"""The whole chain, from mass loss through bond and anchorage to design resistance, against tests of beams."""

from pathlib import Path

import pandas as pd

from assessment.inputs.common import ANCHORAGE_BASIS, BOND_MODEL
from assessment.library import assess
from assessment.validation.study import Comparison, Context, Study

_DAY = "2020-01-01"
_TEXT = """\
Each of {count} corroded beams is assessed as an owner's member would be: by ACI 318 with its strength
factor, from its bars, stirrups, anchorage and mass loss. The table gives the tested moment over that
design resistance. A ratio under 0.85 is a resistance that the beam did not have, and one over 2 is a
likely false alarm. No constant is fitted to these beams, which Matthews, Palermo & Scott compiled.
Their bar sizes, stirrups and spans are model-transcribed.

| Bond model | Basis | Median | Under 0.85 | Over 2 | Limited by anchorage |
|---|---|---|---|---|---|
{rows}

With no model named, a bar inside stirrups keeps part of the bond that Han & Lee's unconfined curve
takes away. Naming `han-lee` gives up that credit. The basis `retained` keeps the code's whole margin on
top of the lost bond, so it condemns many beams that carried their load. Only {in_bond} of these beams
failed in bond. They had support pressure, often sound bar ends, and no laps, so they say nothing of a
lap or of a bar under lost cover."""


def beams(data: Path) -> pd.DataFrame:
    tests = pd.read_csv(data / "anchored-beams.csv")
    return tests[tests.mass_loss_pct > 0].reset_index(drop=True)


def _size(diameters: pd.Series) -> pd.Series:
    return diameters.map("{:g}".format, na_action="ignore")


def results(tests: pd.DataFrame, bond_model: str = "", anchorage_basis: str = "") -> pd.DataFrame:
    names = pd.DataFrame({"structure": "Tests", "member": tests.index.astype(str)})
    same = ["width_mm", "height_mm", "cover_mm", "bar_count", "bar_spacing_mm", "bar_surface", "fy_mpa"]
    members = names.join(tests[[*same, "anchorage_type", "anchorage_mm", "stirrup_spacing_mm"]]).assign(
        kind="beam",
        code="aci",
        exposure="X0",
        bar=_size(tests.bar_diameter_mm),
        stirrup_bar=_size(tests.stirrup_diameter_mm),
        fck_mpa=tests.fc_mpa,
        service_moment_knm=0,
    )
    readings = names.assign(date=_DAY, mass_loss_pct=tests.mass_loss_pct)
    return assess(members, readings, _DAY, bond_model=bond_model, anchorage_basis=anchorage_basis).results


def _row(tests: pd.DataFrame, bond_model: str, basis: str) -> str:
    found = results(tests, bond_model, basis)
    ratio = tests.tested_moment_knm / found.moment_resistance_knm
    yield_left = 1 - 0.005 * tests.mass_loss_pct
    shares = ratio < 0.85, ratio > 2, found.ld_provided_mm / found.ld_required_mm < yield_left
    cells = " | ".join(f"{100 * share.mean():.1f} %" for share in shares)
    model = f"`{bond_model}`" if bond_model else "None named"
    return f"| {model} | `{basis}` | {ratio.median():.2f} | {cells} |"


def study(context: Context) -> Study:
    tests = beams(context.data)
    rows = (
        _row(tests, model, basis) for model in ("", *BOND_MODEL.choices) for basis in ANCHORAGE_BASIS.choices
    )
    in_bond = tests.failure_mode.str.contains("bond").sum()
    resistance = results(tests).moment_resistance_knm
    return Study(
        "Bond, anchorage and flexure together",
        _TEXT.format(count=len(tests), rows="\n".join(rows), in_bond=in_bond),
        (
            Comparison.of(
                "Design resistance with anchorage",
                "Bending tests of corroded beams",
                tests.tested_moment_knm,
                resistance,
                "over",
            ),
        ),
        ("Corroded laps, and the rules for defects and lost concrete, have not been compared with tests.",),
    )
