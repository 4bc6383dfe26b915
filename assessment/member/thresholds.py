"""The thresholds of a verdict that are Holdfast's own, and come from no standard."""

from assessment.trace.equation import Clause

OWN = Clause("Holdfast's own threshold")

EXPOSED_COVER_MM = 5.0
"""A thinner cover reading counts as an exposed bar."""
NOTABLE_LOSS_PCT = 10.0
"""From this loss of any bar or stirrup, the corrosion check is on watch."""
GREATEST_LOSS_PCT = 40.0
"""A greater loss of all the bars is beyond every model, and fails whatever the demand."""
GREATEST_SPALL_PCT = 75.0
"""So is a spall that takes more of the width, or of the depth to the bars."""
SOUND_STRENGTH, LEAST_STRENGTH = 0.95, 0.80
"""With no design action, flexure is incomplete under the first share, and fails under the second."""
WIDEST_CALCULATED_CRACK_MM, WIDEST_MEASURED_CRACK_MM = 0.55, 0.41
"""Wider cracks fail where the code's own widths are only guidance."""
LINKS_LEFT, HOOK_TIES_LEFT = 0.5, 0.75
"""The shares of their area with which stirrups count as links in a bond model, and as ties or a spiral."""

LONGEST_BAR_MM = 12_000.0
"""A stock length, which a blank anchorage is at best."""
LEAST_SERVICE_SHARE = 0.25
"""The share of the design moment that a blank service moment is at best."""
NARROWEST_DEFECT_MM = 100.0
"""A defect with an area and no length is at worst this narrow."""

URGENT_BRITTLE = 1.1
URGENT_DUCTILE = 1.3
"""The utilisations from which a shortfall of strength, without and with warning, is to be acted on now."""
