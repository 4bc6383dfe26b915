"""Each member's current forecast, their sums, and the plan of repairs. No earlier forecast is kept."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from assessment.member import remarks
from inventory.models.assets import Member, Structure
from inventory.models.base import Owned, State, bulk_key
from inventory.models.results import Run

HORIZON = 50
"""Years after that of the assessment."""
WHOLE = 10_000
"""Probabilities are stored as whole parts of this, so that their sums can be kept exactly."""
_FIRST_CHECKS = "any anchorage crack flexure restraint"
"""Release 0.3.0 forecast these, and did not store their names."""


class ForecastRun(Owned):
    """Brings the forecasts of some members up to their current results."""

    run = models.ForeignKey(Run, models.PROTECT, null=True, blank=True, related_name="+")
    """The assessment that it follows, unless somebody asked for it."""
    structure = models.ForeignKey(Structure, models.PROTECT, null=True, blank=True, related_name="+")
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    error = models.TextField(blank=True)
    member_count = models.PositiveIntegerField(default=0)
    members_done = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=("organisation", "state"), name="forecast_run_by_state")]

    def __str__(self) -> str:
        return f"Forecast run {self.pk}"


class MemberForecast(Owned):
    """Made on `as_of`. It holds for `run`, which is that day's or a later one that found nothing new."""

    organisation = bulk_key("inventory.Organisation")
    member = models.OneToOneField(
        Member, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="forecast"
    )
    structure = bulk_key("inventory.Structure")
    run = bulk_key("inventory.Run")
    revision = models.PositiveBigIntegerField()
    as_of = models.DateField()
    kind = models.TextField()
    status = models.TextField()
    basis = models.TextField()
    utilisation = models.FloatField(null=True)
    year_10 = models.PositiveSmallIntegerField(null=True)
    year_50 = models.PositiveSmallIntegerField(null=True)
    year_90 = models.PositiveSmallIntegerField(null=True)
    failing_loss_pct = models.FloatField(null=True)
    doubt = models.FloatField(null=True)
    doubt_removed = models.FloatField(null=True)
    measure = models.TextField()
    inspect_by = models.PositiveSmallIntegerField(null=True)
    notes = models.TextField()
    repair_order = models.FloatField()
    inspect_order = models.FloatField()
    messages = models.TextField(default="", db_default="")
    """Its remarks as data; see `assessment.member.remarks`."""
    check_names = models.TextField(default=_FIRST_CHECKS, db_default=_FIRST_CHECKS)
    """The checks that `check_statuses` and the curves are for, in their order."""
    check_statuses = models.TextField()
    curves = models.BinaryField()
    """What the sums and the plan need; see `forecasts.packing`."""
    detail = models.BinaryField()
    fingerprint = models.BigIntegerField(default=0, db_default=0)
    """A hash of what it was made from; see `forecasts.carrying`. With 0 it is never carried over."""

    class Meta:
        indexes = [
            models.Index(fields=("organisation", "repair_order", "member"), name="to_repair"),
            models.Index(fields=("organisation", "inspect_order", "member"), name="to_inspect"),
            models.Index(fields=("structure", "repair_order", "member"), name="to_repair_in_structure"),
            models.Index(fields=("structure", "inspect_order", "member"), name="to_inspect_in_structure"),
        ]

    def __str__(self) -> str:
        return f"Forecast of member {self.pk}"

    @property
    def contradicted(self) -> bool:
        return any(remark.kind == remarks.WATCH for remark in remarks.remarks_of({"messages": self.messages}))


class ForecastSum(Owned):
    """The members' forecasts of one structure or, with none, of the portfolio. It changes as they do."""

    structure = models.OneToOneField(Structure, models.CASCADE, null=True, related_name="+")
    onsets = models.JSONField(default=dict)
    """By year, the members expected to be below code for the first time, in parts of WHOLE."""
    dates = models.JSONField(default=dict)
    """By as-of date, the number of members that have a forecast."""
    from_priors = models.PositiveIntegerField(default=0)
    outdated_at = models.DateTimeField(null=True)
    """In the portfolio's row: when results last changed with no forecast to follow them."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=("organisation",), condition=models.Q(structure=None), name="one_portfolio_sum"
            )
        ]

    def __str__(self) -> str:
        return f"Forecast sum {self.pk}"


class Plan(Owned):
    """An organisation's budget and unit costs, and what they buy."""

    budget = models.FloatField()
    """The money for each year."""
    repair_cost = models.FloatField()
    costs = models.JSONField(default=dict)
    """By kind of member, where it is not `repair_cost`."""
    set_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    set_at = models.DateTimeField(default=timezone.now)
    asked = models.PositiveBigIntegerField(default=0)
    """Counts the changes to its inputs. `answered` is the count at which `years` was worked out."""
    answered = models.PositiveBigIntegerField(default=0)
    error = models.TextField(blank=True)
    years = models.JSONField(default=list)
    unfunded = models.PositiveIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("organisation",), name="one_plan_per_organisation")]

    def __str__(self) -> str:
        return f"Plan {self.pk}"

    @property
    def pending(self) -> bool:
        return bool(self.answered < self.asked and not self.error)

    @property
    def last_year(self) -> int:
        """Gives the plan's last year. A member is due if its 50 % year is no later."""
        return int(self.years[-1]["year"]) if self.years else 0


class PlannedRepair(Owned):
    organisation = bulk_key("inventory.Organisation")
    member = models.OneToOneField(
        Member, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="planned_repair"
    )
    year = models.PositiveSmallIntegerField()
    cost = models.FloatField()

    class Meta:
        indexes = [models.Index(fields=("organisation", "year", "member"), name="planned_in_year")]

    def __str__(self) -> str:
        return f"Repair of member {self.pk} in {self.year}"
