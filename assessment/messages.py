"""A message is data: an id, an English template, and values that carry their units.

It is also the English sentence itself, as a `str`. Programs read its `id` and `values` and never its words.
Pages and documents word it again with `render`, in the `Voice` of their reader.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from assessment.customary import SI, US, as_typed, customary_unit, further_digits
from assessment.formatting import digits_apart, figure, rounded_down
from assessment.translation import catalogue
from assessment.units import Mask


class Figure(NamedTuple):
    """A number in the unit that it was computed in. Until it is said, it may be one for each member."""

    value: Any
    unit: str = ""
    more: int = 0
    """Digits beyond the usual three."""
    spec: str = ""
    """A format that replaces the usual rounding, where a user must recognise the number that they typed."""
    unit_said: bool = True
    """It is off for the start of a range, whose end names the unit."""
    rival: float | None = None
    """A figure so near to this one that, in another unit, the two could be rounded to read the same."""


class Column(NamedTuple):
    """An input, which a file knows by this name and a page by its label."""

    name: str


class Term(NamedTuple):
    """A fixed English phrase, such as a label, that a translator knows."""

    words: str


class Option(NamedTuple):
    """A field of `ReadOptions` that would settle a problem, with the header or quantity that it is for."""

    name: str
    key: str | None = None
    value: str = ""
    leads: bool = False
    """It opens a piece of advice, and so is said with its verb."""


def option_key(header: str) -> str:
    """Gives the header on one line, without what a shell or NAME=VALUE would misread. It still matches."""
    return " ".join(re.sub(r'["$`\\!=]', " ", header).split()).lstrip("-")


class Voice:
    """Words a message's parts for one reader. It calls a column by its name, as a file does."""

    def __init__(self, language: str = "en", units: str = SI) -> None:
        self.language, self.units = language, units

    def words(self, english: str) -> str:
        """Translates a phrase. One that is declared with or without a capital is found either way."""
        if not english or self.language == "en":
            return english
        for form in (english, english[0].swapcase() + english[1:]):
            if (said := catalogue(self.language).gettext(form)) != form:
                return said
        return english

    def _unit_and_size(self, unit: str, column: str, value: float = 0) -> tuple[str, float]:
        return customary_unit(unit, column, value) if self.units == US else (unit, 1.0)

    def unit(self, unit: str, column: str = "") -> str:
        """Gives the reader's unit for an axis, a field or a column of figures in this SI unit."""
        return self._unit_and_size(unit, column)[0]

    def converted(self, values: Any, unit: str, column: str = "") -> Any:
        """Gives a number or an array in the unit that `unit` names."""
        return values / self._unit_and_size(unit, column)[1]

    def figure(self, given: Figure, column: str = "") -> str:
        unit, size = self._unit_and_size(given.unit, column, given.value)
        if given.spec == "g" and unit != "°":
            digits = as_typed(given.value / size) if np.isfinite(given.value) else str(given.value)
        elif size == 1:
            digits = format(given.value, given.spec) if given.spec else figure(given.value, given.more)
        elif given.spec and unit == "ton":
            # A weight limit is never rounded up.
            digits = format(rounded_down(given.value / size, 1), given.spec)
        elif given.spec:
            digits = as_typed(given.value / size)
        else:
            apart = 0 if given.rival is None else digits_apart(given.value / size, given.rival / size)
            digits = figure(given.value / size, max(apart, further_digits(given.value / size, given.more)))
        # A range of stresses may start in psi and end in ksi.
        unit_said = given.unit_said or unit in ("psi", "ksi")
        return f"{digits} {self.words(unit)}".rstrip() if unit_said else digits

    def column(self, given: Column) -> str:
        return given.name

    def option(self, given: Option) -> str:
        setting = self.setting(given)
        return self.words(phrase("give {setting}")).format(setting=setting) if given.leads else setting

    def setting(self, given: Option) -> str:
        """Spells an option as a flag that can be pasted into a shell."""
        flag = "--" + given.name.replace("_", "-")
        if given.key is not None:
            return f'{flag.removesuffix("s")} "{option_key(given.key)}={given.value}"'
        if not given.value:
            return flag
        return f"{flag} {given.value}" if re.fullmatch(r"\w+", given.value) else f'{flag} "{given.value}"'


ENGLISH = Voice()


class Message(str):
    id: str
    template: str
    values: Mapping[str, Any]

    def __new__(cls, id: str, template: str, values: Mapping[str, Any]) -> "Message":
        said = template if _for_each_member(values) else _filled(template, values, ENGLISH)
        made = super().__new__(cls, said)
        made.id, made.template, made.values = id, template, values
        return made

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.id, self.template, self.values

    @property
    def varies(self) -> bool:
        """Says whether it has a figure for each member, and so must be said through `of`."""
        return _for_each_member(self.values)

    def of(self, position: int | np.integer) -> "Message":
        """Gives the message with the figures of one member."""
        if not self.varies:
            return self
        values = {
            name: value._replace(value=float(value.value[position])) if _is_array(value) else value
            for name, value in self.values.items()
        }
        return Message(self.id, self.template, values)


Notes = dict[str, Mask]
"""Messages, each with the members that it is true of."""


def message(id: str, template: str, /, **values: Any) -> Message:
    """Makes a message. The template is a literal, so that it can be found and translated.

    A value is a Figure, Column, Term, Option or Message, a list of these, or else plain text or a number.
    """
    return Message(id, template, values)


def plural(id: str, one: str, several: str, /, count: int, **values: Any) -> Message:
    """Makes a message about a number of things. Both templates are literals, and may name `{count}`."""
    return Message(id, one if count == 1 else several, {"count": whole(count), **values})


def whole(number: float) -> Figure:
    """Gives a count or an amount of money, with its thousands marked."""
    return Figure(number, spec=",.0f")


def joined(parts: Iterable[Any], between: str = " ") -> Message:
    """Puts whole sentences, or the items of a list, one after another. Blank ones are left out."""
    values = {f"part{number}": part for number, part in enumerate(filter(None, parts))}
    return Message("joined", between.join(f"{{{name}}}" for name in values), values)


def phrase(english: str) -> str:
    """Marks a fixed phrase for translation, where it is declared. It is translated where it is shown."""
    return english


UNITS_IN_WORDS = (phrase("days"), phrase("years"), phrase("mm/year"), phrase("mils/year"))


def as_message(text: str) -> Message:
    """Wraps plain text, such as a note from a design code that was written for an earlier release."""
    return text if isinstance(text, Message) else Message("text", "{text}", {"text": text})


def _is_array(value: Any) -> bool:
    return isinstance(value, Figure) and getattr(value.value, "ndim", 0) > 0


def _for_each_member(values: Mapping[str, Any]) -> bool:
    return any(map(_is_array, values.values()))


def _worded(value: Any, voice: Voice) -> Any:
    match value:
        case Message():
            # A message is its own English.
            return str(value) if voice is ENGLISH else render(value, voice)
        case Figure():
            return voice.figure(value)
        case Column():
            return voice.column(value)
        case Term():
            return voice.words(value.words)
        case Option():
            return voice.option(value)
        case list():
            return ", ".join(str(_worded(each, voice)) for each in value)
    return value


def _filled(template: str, values: Mapping[str, Any], voice: Voice) -> str:
    return voice.words(template).format_map({name: _worded(value, voice) for name, value in values.items()})


def render(text: Any, voice: Voice) -> str:
    """Words a message, a term or a figure for a reader. Plain text is left as it is."""
    if isinstance(text, Message):
        return _filled(text.template, text.values, voice)
    said: str = _worded(text, voice) if isinstance(text, Term | Figure) else text
    return said


_KINDS: dict[str, Any] = {"figure": Figure, "column": Column, "term": Term, "option": Option}
_TAGS = {kind: tag for tag, kind in _KINDS.items()}


def to_data(value: Any) -> Any:
    """Gives a message as JSON can hold it. It keeps its template, so that it outlives a change of wording."""
    if type(value) in (str, float, int):
        return value
    if isinstance(value, Message):
        values = {name: to_data(each) for name, each in value.values.items()}
        return {"message": [value.id, value.template, values]}
    if type(value) in _TAGS:
        parts = value[:-1] if isinstance(value, Figure) and value.rival is None else value
        return {_TAGS[type(value)]: [to_data(each) for each in parts]}
    if isinstance(value, list):
        return [to_data(each) for each in value]
    if isinstance(value, np.generic):
        return value.item()
    return value if value is None or isinstance(value, str | int | float) else str(value)


def from_data(data: Any) -> Any:
    if isinstance(data, list):
        return [from_data(each) for each in data]
    if not isinstance(data, dict):
        return data
    ((tag, parts),) = data.items()
    if tag == "message":
        id, template, values = parts
        return Message(id, template, {name: from_data(each) for name, each in values.items()})
    return _KINDS[tag](*parts)


def each_in(counts: Iterable[tuple[str, int]]) -> Message:
    """Says how many have each thing, as in "shear in 3; flexure in 2", leaving out what none has."""
    found = (message("report.in", "{what} in {count}", what=Term(w), count=whole(n)) for w, n in counts if n)
    return joined(found, "; ")
