"""Seeded members of every code, kind and bond model."""

import datetime

import numpy as np
import pandas as pd

from assessment.inputs.members import MEMBERS

COUNT, DAY = 600, datetime.date(2024, 1, 1)


def varied_members():
    random = np.random.default_rng(3)

    def between(low, high, share=1.0):
        return np.where(random.random(COUNT) < share, random.uniform(low, high, COUNT), np.nan)

    words = (
        "kind",
        "code",
        "exposure",
        "bond_model",
        "anchorage_type",
        "anchorage_basis",
        "top_bar",
        "coating",
        "bar_surface",
        "restraint",
        "concrete",
    )
    choices = {name: [each for each in MEMBERS[name].choices if each != "ancillary"] for name in words}
    m = pd.DataFrame({name: random.choice(choices[name], COUNT) for name in words})
    m = m.assign(
        structure="S",
        member=m.index.astype(str),
        width_mm=between(450, 1200),
        height_mm=between(250, 1500),
        cover_mm=between(10, 90),
        bar=random.choice(["D13", "20", "#8", "D35"], COUNT),
        bar_count=random.integers(1, 7, COUNT),
        fck_mpa=between(10, 90),
        fy_mpa=between(240, 600),
        anchorage_mm=between(200, 4000),
        service_moment_knm=between(0, 200),
        design_moment_knm=between(0, 400, 0.6),
        flange_width_mm=between(1200, 2500, 0.4),
        flange_thickness_mm=between(80, 200),
        service_axial_kn=between(-500, 300, 0.4),
        stirrup_bar="D10",
        compression_bar_count=2,
        stirrup_spacing_mm=between(80, 400, 0.5),
        design_axial_kn=between(-3000, 300, 0.3),
    )
    # Each pairing of code and bond model is computed apart, so all sixty would make these tests slow.
    m["code"] = np.resize(list(MEMBERS["code"].choices), 10)[pd.factorize(m.bond_model)[0]]
    for name in ("service_axial_kn", "design_axial_kn"):
        m.loc[m.kind == "tie", name] = random.uniform(0, 400, (m.kind == "tie").sum())
    loaded = m.design_moment_knm.notna() | m.design_axial_kn.notna()
    actions = ["design_moment_knm", "design_axial_kn"]
    m.loc[loaded, actions] = m.loc[loaded, actions].fillna(0)
    return m
