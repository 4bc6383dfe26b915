"""What a user tells the reader where the file does not."""

import argparse
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Self

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message

DATE_ORDERS = ("dmy", "mdy", "ymd")
SIGNS = ("negative", "positive")
MAPS = ("columns", "units", "values")


@dataclass(frozen=True)
class ReadOptions:
    encoding: str = ""
    decimal: str = ""
    date_order: str = ""
    sheet: str = ""
    electrode: str = ""
    """For half-cell readings that name none."""
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The quantity under each header, or "" to ignore it."""
    units: Mapping[str, str] = field(default_factory=dict, hash=False)
    """By header, which overrules the file, or by quantity, which only serves where the file is silent."""
    values: Mapping[str, str] = field(default_factory=dict, hash=False)
    """One value for every row of a column that the file lacks."""
    add_members: bool = False
    """Members that the inspections name and the schedule lacks are added, undescribed."""
    strength: str = ""
    service: str = ""
    """The combinations of each use in a table of forces, between commas. A * stands for any text."""
    compression: str = ""
    """Its sign in a table of forces: negative or positive."""

    def __post_init__(self) -> None:
        if causes := self._faults():
            raise InputError(map(Problem, causes))

    def _faults(self) -> list[str]:
        causes: list[str] = []
        for option in fields(self):
            value = getattr(self, option.name)
            if option.type is str:
                if not isinstance(value, str):
                    causes.append(
                        message("options.not_text", "option {option} must be text", option=option.name)
                    )
            elif option.type is bool:
                if not isinstance(value, bool):
                    causes.append(
                        message(
                            "options.not_boolean", "option {option} must be true or false", option=option.name
                        )
                    )
            elif not isinstance(value, Mapping) or not all(
                isinstance(word, str) for pair in value.items() for word in pair
            ):
                causes.append(
                    message("options.not_a_map", "option {option} must map text to text", option=option.name)
                )
        if self.decimal not in ("", ".", ","):
            causes.append(
                message(
                    "options.decimal",
                    "option decimal must be . or , and not {decimal}",
                    decimal=repr(self.decimal),
                )
            )
        if self.date_order not in ("", *DATE_ORDERS):
            causes.append(
                message(
                    "options.date_order",
                    "option date_order must be dmy, mdy or ymd, and not {date_order}",
                    date_order=repr(self.date_order),
                )
            )
        if self.compression not in ("", *SIGNS):
            causes.append(
                message(
                    "options.compression",
                    "option compression must be negative or positive, and not {compression}",
                    compression=repr(self.compression),
                )
            )
        return causes

    def for_column(self, header: str, headers: Sequence[str]) -> Self:
        """Options match a header loosely, but one that spells another header is only for that one."""
        others = set(headers) - {header}
        columns, units = (
            {k: v for k, v in given.items() if k not in others} for given in (self.columns, self.units)
        )
        return replace(self, columns=columns, units=units) if self.columns or self.units else self

    def to_json(self) -> dict[str, Any]:
        """The options that are set, as a JSON object."""
        return {name: value for name, value in asdict(self).items() if value}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        known = [option.name for option in fields(cls)]
        if not isinstance(data, Mapping) or set(data) - set(known):
            raise InputError(
                [
                    Problem(
                        message(
                            "options.unknown",
                            "the options must be an object with any of: {known}",
                            known=list(known),
                        )
                    )
                ]
            )
        return cls(**data)

    @classmethod
    def from_form(cls, data: Mapping[str, str]) -> Self:
        """From the fields of a multipart request, where the maps come as JSON."""
        try:
            return cls.from_json(
                {name: json.loads(text) if name in MAPS else text for name, text in data.items()}
            )
        except (json.JSONDecodeError, TypeError, RecursionError):
            raise InputError(
                [
                    Problem(
                        message(
                            "options.not_json",
                            "the options {maps} must each be a JSON object",
                            maps=list(MAPS),
                        )
                    )
                ]
            ) from None

    @staticmethod
    def add_arguments(parser: argparse.ArgumentParser) -> None:
        add = parser.add_argument_group(
            "reading files", "Needed only where a file is ambiguous."
        ).add_argument
        add("--encoding", default="", help="of a text file, such as cp949 or cp1252")
        add("--decimal", default="", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
        add("--date-order", default="", choices=DATE_ORDERS, help="of dates such as 03/04/2026")
        add("--sheet", default="", help="read only this sheet")
        add("--electrode", default="", help="of half-cell readings: cse, sce, agcl-1m, agcl-sat or she")
        for flag, form, meaning in (
            ("column", "HEADER=QUANTITY", "what a column holds; HEADER= ignores it"),
            ("unit", "HEADER=UNIT", "the unit of a column"),
            ("value", "QUANTITY=VALUE", "one value for a column that the file lacks"),
        ):
            add(f"--{flag}", dest=f"{flag}s", action="append", type=_pair, metavar=form, help=meaning)

    @classmethod
    def from_arguments(cls, namespace: argparse.Namespace) -> Self:
        names = [option.name for option in fields(cls) if option.name in namespace]
        given: dict[str, Any] = {name: getattr(namespace, name) for name in names}
        return cls(**given | {name: dict(given[name] or ()) for name in MAPS})


def _pair(argument: str) -> tuple[str, str]:
    name, equals, value = argument.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{argument!r} is not of the form NAME=VALUE")
    return name.strip(), value.strip()


NO_OPTIONS = ReadOptions()
