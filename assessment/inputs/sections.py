"""The further sections of members. A member's own row in the schedule is its first."""

from assessment.inputs.common import MEMBER, NOTES, STRUCTURE
from assessment.inputs.members import ACTIONS, ANCHORAGE, MEMBERS, REINFORCEMENT, SECTION
from assessment.inputs.quantity import Layout, grouped

OWN_SECTION = "main"
"""The name of a member's own row among its sections, unless the schedule gives another."""
IN_SCHEDULE = {"section": "section_name", "role": "section_role", "position_mm": "section_position_mm"}
"""The column of the schedule that says the same of a member's own row."""

SECTIONS = Layout(
    "sections",
    (
        STRUCTURE,
        MEMBER,
        *grouped(
            "Place",
            MEMBERS["section_name"].but(
                name="section",
                label="Section",
                required=True,
                help="The section's name, unique in its member. Readings and repairs refer to it.",
                aliases=("section name", "section id", "단면", "단면명", "검토단면"),
            ),
            MEMBERS["section_role"].but(name="role", label="Role", aliases=("section role", "단면구분")),
            MEMBERS["section_position_mm"].but(
                name="position_mm", label="Position", aliases=("section position", "station", "단면위치")
            ),
        ),
        *(q for q in (*SECTION, *REINFORCEMENT) if q.name not in ("kind", "prestressed")),
        *ANCHORAGE,
        *ACTIONS,
        NOTES,
    ),
    key=("structure", "member", "section"),
)
"""The rules of the schedule apply to a section once it has inherited from its member."""
