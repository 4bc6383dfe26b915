"""A form that gives several members the same new values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from assessment.inputs.labels import value_with_unit
from assessment.inputs.members import MEMBERS
from assessment.inputs.problems import Problem
from assessment.messages import message
from inventory.forms.merging import REVISION, changed_meanwhile
from inventory.forms.quantities import RowForm, relabel_blank, values_of
from inventory.models import Member
from inventory.records.revisions import compare, revision_of


def _revision_field(member: Member) -> str:
    return f"{REVISION}-{member.pk}"


class BulkForm(RowForm):
    """A blank field keeps each member's own value, unless it is ticked to be cleared."""

    def __init__(self, members: Sequence[Member], data: Any) -> None:
        super().__init__(MEMBERS, data, {})
        self.members = members
        self.stored = {member: values_of(member, MEMBERS) for member in members}
        self.revisions = {_revision_field(member): revision_of(row) for member, row in self.stored.items()}
        apart = len({member.structure_id for member in members}) > 1
        self.names = {one: f"{one.structure.key} {one.key}" if apart else one.key for one in members}
        self.cleared = [name for name in self.fields if data and name in data.getlist("clear")]
        found = {name: {row[name] for row in self.stored.values()} for name in self.fields}
        self.clearable = [name for name, values in found.items() if values - {None, ""}]
        self.shared = {name: next(iter(values)) for name, values in found.items() if len(values) == 1}
        for name, field in self.fields.items():
            relabel_blank(field, self._as_it_stands(name))

    def _as_it_stands(self, name: str) -> str:
        if name not in self.shared:
            return _("(they differ)")
        value = value_with_unit(MEMBERS[name], self.shared[name], self.voice)
        return _("(now %(value)s)") % {"value": value} if value else ""

    def changes(self) -> dict[str, Any]:
        given = {name: value for name, value in self.row().items() if value not in (None, "")}
        return dict.fromkeys(self.cleared) | given

    def rows(self) -> list[dict[str, Any]]:
        changes = self.changes()
        return [row | changes | member.names for member, row in self.stored.items()]

    def clean(self) -> None:
        changes = self.changes()
        if not changes:
            self.add_error(None, _("Fill in at least one field."))
        for name in self.cleared:
            if changes[name] is not None:
                self.add_error(name, _("Give a value or make it blank, but not both."))
        self._refuse([*self._retired(), *self._clashes(changes)])

    def _retired(self) -> Iterable[tuple[Member, str, str]]:
        cause = message("bulk.retired", "This member is retired. Go back, and choose the members again.")
        return ((member, "", cause) for member in self.members if member.retired)

    def _clashes(self, changes: dict[str, Any]) -> Iterable[tuple[Member, str, str]]:
        """Finds the fields to be changed that somebody else has changed since the form was opened."""
        for member, row in self.stored.items():
            read = self.data.get(_revision_field(member))
            theirs = compare(read, {}, row).theirs if read else []
            for name in filter(changes.__contains__, theirs):
                yield member, name, changed_meanwhile(value_with_unit(MEMBERS[name], row[name], self.voice))

    def _refuse(self, faults: Iterable[tuple[Member, str, str]]) -> None:
        """Says each cause once, after the names of the members that it holds for."""
        alike = defaultdict(list)
        for member, column, cause in faults:
            alike[column, cause].append(self.names[member])
        for (column, cause), names in alike.items():
            said = message("bulk.refused", "{members}: {cause}", members=", ".join(names), cause=cause)
            self.add_error(column if column in self.fields else None, said)

    def show(self, problems: Iterable[Problem]) -> None:
        problems = list(problems)
        super().show(problem for problem in problems if not problem.row)
        self._refuse((self.members[each.row - 1], each.column, each.cause) for each in problems if each.row)
