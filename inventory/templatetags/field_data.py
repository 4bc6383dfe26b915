"""What the member's page draws from its readings."""

from django import template

from inventory.charts.chloride import chloride_charts

register = template.Library()
register.simple_tag(chloride_charts)
