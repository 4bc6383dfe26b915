"""What fails a crack width, and that sound members which meet their code do not."""

import numpy as np
import pandas as pd
import pytest

from assessment import assess
from assessment.inputs.members import MEMBERS
from tests.support.beam import DAY, SOUND, result

SALTY = {"exposure": "XS3", "service_moment_knm": 190}
KSI, INCH = 6.894757, 25.4


def test_aci_224r_is_guidance_unless_the_owner_holds_to_it():
    found = result(SOUND, **SALTY)
    assert (found.crack_limit_mm, found.crack_status) == (0.15, "watch")
    assert found.crack_code_mm > 0.15
    assert result(SOUND, **SALTY, aci_224r="limit").crack_status == "fail"
    assert result(SOUND, **SALTY, crack_limit_mm=0.15).crack_status == "fail"
    assert [result(SOUND | {"crack_width_mm": width}).crack_status for width in (0.41, 0.42)] == [
        "watch",
        "fail",
    ]


SLAB = {"kind": "slab", "width_mm": 1000, "height_mm": 300, "bar": "25", "bar_count": None, "cover_mm": 20}


def test_aci_24_3_2_spacing_at_the_corroded_stress():
    found = result({"mass_loss_pct": 2}, **SLAB, bar_spacing_mm=450, service_moment_knm=55)
    assert found.crack_utilisation >= 450 / (300 * 280 / found.steel_stress_mpa) > 1
    assert found.crack_status == "fail"


def test_aashto_5_6_7_applies_only_to_a_section_that_cracks():
    slab = SLAB | {"code": "aashto", "exposure": "XD3", "bar_spacing_mm": 450}
    found, edge = result(SOUND, **slab, service_moment_knm=50), 32.5 / INCH
    gradient = 1 + edge / (0.7 * (300 / INCH - edge))
    greatest = 700 * 0.75 / (gradient * found.steel_stress_mpa / KSI) - 2 * edge
    assert found.crack_utilisation == pytest.approx(450 / INCH / greatest, rel=1e-4)
    # 41 kN·m gives 2.73 MPa in the gross section, and 80 % of the modulus of rupture is 2.76.
    assert "spacing" not in result(SOUND, **slab | {"bar_spacing_mm": 600}, service_moment_knm=41)["flags"]


def designed(code, count=1500):
    """Beams and slabs of ordinary proportions, at 70 to 100 % of their strength under 1.5 times the full
    service load, of which 60 to 85 % is sustained. Those that break their code's crack rule are left out."""
    random = np.random.default_rng(12)
    exposure = random.choice(list(MEMBERS["exposure"].choices), count)
    slab, salty = random.random(count) < 0.4, np.char.find(exposure.astype(str), "C") < 0
    bar = np.where(slab, random.choice([12, 16, 20], count), random.choice([20, 25, 28, 32], count))
    cover = np.where(salty & (exposure != "X0"), 50, np.where(slab, 25, 40)) + np.where(slab, 0, 10)
    width = np.where(slab, 1000, random.choice([300, 400, 500, 600], count))
    height = np.where(slab, random.uniform(200, 450, count), width * random.uniform(1.5, 2.5, count))
    pitch = np.where(slab, random.uniform(100, 250, count), bar * random.uniform(2.5, 5, count))
    bars = np.where(slab, 1000 / pitch, np.maximum((width - 2 * cover - bar) // pitch + 1, 2))
    members = pd.DataFrame(
        {"member": np.arange(count).astype(str), "kind": np.where(slab, "slab", "beam")}
    ).assign(
        structure="S",
        code=code,
        exposure=exposure,
        width_mm=width,
        height_mm=height,
        cover_mm=cover,
        bar=bar.astype(str),
        bar_count=bars,
        fck_mpa=random.choice([25, 30, 35, 40], count),
        fy_mpa=500 if code.startswith("ec2") else 420,
        anchorage_mm=9000,
        design_moment_knm=1,
    )
    looked = members[["structure", "member"]].assign(date=DAY, defect="none")
    strength = assess(members.assign(service_moment_knm=1), looked, DAY).results.moment_resistance_knm
    full = strength * random.uniform(0.7, 1, count) / 1.5
    sustained = assess(
        members.assign(service_moment_knm=full * random.uniform(0.6, 0.85, count)), looked, DAY
    ).results
    depth, edge = height - cover - bar / 2, cover + bar / 2
    stress = full * 1e6 / (bars * np.pi * bar**2 / 4 * 0.9 * depth)
    spacing = np.where(slab, pitch, (width - 2 * cover - bar) / (bars - 1))
    if code == "aci":
        meets = spacing <= np.minimum(380 * 280 / stress - 2.5 * cover, 300 * 280 / stress)
    elif code.startswith("aashto"):
        greatest = 122_600 * np.where(salty, 0.75, 1) / ((1 + edge / (0.7 * depth)) * stress) - 2 * edge
        meets = (spacing <= greatest) & (stress <= 0.6 * 420)
    else:
        meets = sustained.crack_code_mm <= sustained.crack_limit_mm
    return sustained[meets]


@pytest.mark.parametrize("code", MEMBERS["code"].choices)
def test_at_most_two_in_a_hundred_sound_members_fail_crack_width(code):
    results = designed(code)
    assert len(results) > 500
    assert (results.crack_status == "fail").mean() <= 0.02
