"""Prints the expression in an equation's source, as symbols or as numbers."""

import ast
import inspect
import math
import re
import textwrap
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

_SUM, _PRODUCT, _POWER, _ATOM = 1, 2, 3, 4
_OPERATORS = {
    ast.Add: (" + ", _SUM), ast.Sub: (" − ", _SUM), ast.Mult: (" × ", _PRODUCT), ast.Div: (" / ", _PRODUCT),
    ast.Pow: ("^", _POWER),
}  # fmt: skip
_HOLDS = {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}
_FAILS = {ast.Lt: "≥", ast.LtE: ">", ast.Gt: "≤", ast.GtE: "<", ast.Eq: "≠", ast.NotEq: "="}
_FUNCTIONS = {
    "sqrt": "√",
    "minimum": "min",
    "maximum": "max",
    "log": "ln",
    "arcsin": "asin",
    "arccos": "acos",
}
_CONSTANTS = {"STEEL_MODULUS": ("E_s", "MPa")}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPT = re.compile(r"_(\w+(?:[,.]\w+)*)")

Text = tuple[str, int]
"""Printed text, and how tightly it binds."""

SUBSTITUTED = "{symbols}, as {numbers}"


def number(value: float, unit: str = "") -> str:
    """Five significant digits."""
    value = float(value)
    if not math.isfinite(value):
        return "not known" if math.isnan(value) else "∞"
    power = 3 * int(math.log10(abs(value)) // 3) if abs(value) >= 1e6 else 0
    digits = np.format_float_positional(value / 10**power + 0.0, 5, fractional=False, trim="-").replace(
        "-", "−"
    )
    scale = f"×10{str(power).translate(_SUPERSCRIPTS)}" if power else ""
    return f"{digits}{scale} {unit}".rstrip()


def spans(text: str) -> list[tuple[str, bool]]:
    """Splits notation into runs, each with whether it is a subscript."""
    return [(run, bool(index % 2)) for index, run in enumerate(_SUBSCRIPT.split(text)) if run]


@cache
def expression_of(function: Callable[..., Any]) -> ast.expr:
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    match getattr(definition, "body", None):
        case [ast.Expr(), ast.Return(value=ast.expr() as expression)]:
            return expression
    raise TypeError(f"{function.__name__} must be a docstring and one return, or say what it `solves`")


def _within(text: Text, least: int) -> str:
    return text[0] if text[1] >= least else f"({text[0]})"


def _quantity(value: float, unit: str = "") -> Text:
    text = number(value, unit)
    return text, _SUM if value < 0 or "×" in text else _POWER if unit else _ATOM


class Printer:
    """Shows only the branch of a `where` that was taken, and keeps the reason in `conditions`."""

    def __init__(
        self,
        function: Callable[..., Any],
        arguments: Mapping[str, Any],
        symbols: Mapping[str, str],
        units: Mapping[str, str],
        words: Callable[[str], str] = str,
    ) -> None:
        self._expression = expression_of(function)
        self._scope = {**function.__globals__, **arguments}
        self._symbols, self._units = symbols, units
        self._words = words
        self.conditions: list[str] = []
        self._printed: list[Any] = []
        self.met_blank = False
        """Whether a value that `numbers` printed was not known."""

    def symbols(self) -> str:
        return self._print(self._expression, False)[0]

    def numbers(self) -> str:
        self._printed.clear()
        text = self._print(self._expression, True)[0]
        self.met_blank = any(np.isnan(float(value)) for value in self._printed)
        return text

    def _value(self, node: ast.expr) -> Any:
        # The text evaluated is the equation's own source, never a user's.
        with np.errstate(all="ignore"):
            return np.squeeze(eval(compile(ast.Expression(node), "<equation>", "eval"), self._scope))

    def _name(self, node: ast.Name, numeric: bool) -> Text:
        symbol, unit = _CONSTANTS.get(node.id, (self._symbols.get(node.id), self._units.get(node.id, "")))
        if symbol and not numeric:
            return symbol, _ATOM
        self._printed.append(self._value(node))
        return _quantity(self._printed[-1], unit)

    def _print(self, node: ast.expr, numeric: bool) -> Text:
        match node:
            case ast.Name():
                return self._name(node, numeric)
            case ast.Attribute(attr="pi"):
                return "π", _ATOM
            case ast.Constant() | ast.Attribute() | ast.Subscript():
                return _quantity(self._value(node))
            case ast.UnaryOp(op=ast.USub()):
                return "−" + _within(self._print(node.operand, numeric), _PRODUCT), _SUM
            case ast.BinOp():
                sign, level = _OPERATORS[type(node.op)]
                left = _within(self._print(node.left, numeric), _ATOM if level == _POWER else level)
                strict = not isinstance(node.op, ast.Add | ast.Mult)
                return left + sign + _within(self._print(node.right, numeric), level + strict), level
            case ast.Call(func=ast.Attribute(attr=name) | ast.Name(id=name)):
                return self._call(name, node.args, numeric)
        raise TypeError(f"cannot print {ast.unparse(node)}")

    def _call(self, name: str, arguments: list[ast.expr], numeric: bool) -> Text:
        if name == "where":
            before = len(self._printed)
            self.conditions += [fact for fact in self._facts(arguments[0]) if fact not in self.conditions]
            del self._printed[before:]
            return self._print(arguments[1 if self._value(arguments[0]) else 2], numeric)
        first = self._print(arguments[0], numeric)
        if name == "interp":
            points = zip(self._value(arguments[1]), self._value(arguments[2]), strict=True)
            return (
                f"interpolate({first[0]}; {', '.join(f'{number(x)} → {number(y)}' for x, y in points)})",
                _ATOM,
            )
        if name == "cbrt":
            return f"{_within(first, _ATOM)}^(1 / 3)", _POWER
        texts = [self._print(argument, numeric)[0] for argument in arguments]
        if name == "clip":
            return "min(max({}, {}), {})".format(*texts), _ATOM
        return f"{_FUNCTIONS.get(name, name)}({', '.join(texts)})", _ATOM

    def _facts(self, node: ast.expr) -> list[str]:
        """The true statements that settle a condition."""
        holds = bool(self._value(node))
        match node:
            case ast.Name():
                return [f"{self._words(node.id.replace('_', ' '))}: {self._words('yes' if holds else 'no')}"]
            case ast.UnaryOp():
                return self._facts(node.operand)
            case ast.BinOp():
                deciding = [side for side in (node.left, node.right) if bool(self._value(side)) == holds]
                return [fact for side in deciding for fact in self._facts(side)]
            case ast.Compare(ops=[operator], comparators=[right]):
                sign = (_HOLDS if holds else _FAILS)[type(operator)]
                symbols, numbers = (
                    f"{self._print(node.left, numeric)[0]} {sign} {self._print(right, numeric)[0]}"
                    for numeric in (False, True)
                )
                return [self._words(SUBSTITUTED).format(symbols=symbols, numbers=numbers)]
        raise TypeError(f"cannot print the condition {ast.unparse(node)}")
