"""What a row of ratings says of its factor."""

from assessment.messages import Column, message

AS_BUILT = message("rating.as_built", "No inspection has measured the bars, so they are rated as built.")
UNMEASURED = message(
    "rating.unmeasured", "Damage has been seen and not measured, so the rating may be lower."
)
BARS_UNMEASURED = message(
    "rating.bars_as_sound",
    "The recorded damage is counted. No inspection has measured the main bars, which are taken as sound.",
)
PART_MEASURED = message(
    "rating.part_measured",
    "At some sections no inspection has measured the bars, which are taken as sound there.",
)
WORSE_ON_FILE = message(
    "rating.worse_on_file",
    "The worst that is on file gives a lower factor than the readings that count, and one under 1.",
)
TO_MEASURE = (
    message("rating.measure_bars", "Measure the bars' loss where they are damaged or patched."),
    message("rating.measure_crack", "Measure the crack's width."),
    message(
        "rating.measure_length",
        "Record the lost cover's {length}. Until then no bond is taken off for it.",
        length=Column("defect_length_mm"),
    ),
)
"""In the order of Unmeasured."""
WITHHELD = message(
    "rating.withheld",
    "A factor of 1 or more would clear that damage, so it is left blank and is given only as provisional.",
)
AT_WORST = message(
    "rating.at_worst",
    "A defect's face, length or position is blank, and is taken at the worst that it could be.",
)
DEAD_LOAD = message("rating.dead_load", "The factored permanent load alone uses up the resistance.")
BEYOND_MODELS = message(
    "rating.beyond_models", "The damage is beyond what the models cover, so no live load is allowed."
)
PART_RATED = message("rating.part_rated", "Some sections of the member are not rated for this load.")
UNRATEABLE = message("rating.unrateable", "Columns, ties, prestressed and ancillary members are not rated.")
NOT_RATED = {
    "flexure": message(
        "rating.no_flexure",
        "Flexure is not rated: it needs {dead}, {live} and a whole description of the section.",
        dead=Column("dead_moment_knm"),
        live=Column("live_moment_knm"),
    ),
    "shear": message(
        "rating.no_shear",
        "Shear is not rated: it needs {dead}, {live} and a whole description of the section.",
        dead=Column("dead_shear_kn"),
        live=Column("live_shear_kn"),
    ),
    "anchorage": message(
        "rating.no_anchorage",
        "Anchorage is not rated: it needs the shear at each end support, and the bars' length beyond it.",
    ),
}
