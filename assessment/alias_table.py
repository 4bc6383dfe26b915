"""Where each module and name of an earlier release is today. `assessment.aliases` serves them."""

MOVED_MODULES = {
    "assessment.section.curvature.roots": "assessment.roots",
}

MOVED_NAMES = {
    "assessment.arrays": {"assessment.roots": "bisect"},
    "assessment.member.checks.flexure": {
        "assessment.member.resistance": "developed_stress one_face corroded_opposite design_resistance "
        "tension_resistance squash_resistance balanced_opposite usable_stress",
    },
}
"""By today's name of the module that had them, then by the module that has them. `old=new` is a renaming."""
