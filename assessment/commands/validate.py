"""Compare the models with tests, papers and peers, and write the validation page."""

import argparse
from pathlib import Path

from assessment.inputs.problems import InputError, Problem
from assessment.messages import message
from assessment.terminal import refusing_bad_input
from assessment.validation import studies
from assessment.validation.study import Comparison, Context, Study

_PAGE = """\
# Validation

`holdfast validate DATA` writes this page and its plots from the models as they are. DATA is a folder of the
public measurements credited below, which are not part of this repository.

Bias is the median of reference over predicted, and scatter is the coefficient of variation of that ratio.
The unsafe share is that of cases in which the model overrates a strength or underrates a demand, before any
safety factor.

| Model | Compared with | n | Bias | Scatter | Unsafe share |
|---|---|---|---|---|---|
{rows}

## Not compared with tests

{untested}

{sections}
"""


def _row(c: Comparison) -> str:
    unsafe = "n/a" if c.unsafe_share is None else f"{100 * c.unsafe_share:.0f} %"
    return f"| {c.model} | {c.compared_with} | {c.n} | {c.bias:.2f} | {100 * c.scatter:.0f} % | {unsafe} |"


def page(done: list[Study]) -> str:
    return _PAGE.format(
        rows="\n".join(_row(comparison) for study in done for comparison in study.comparisons),
        untested="\n".join(f"- {sentence}" for study in done for sentence in study.untested),
        sections="\n\n".join(f"## {study.title}\n\n{study.text.strip()}" for study in done),
    )


def _run(data: Path, out: Path) -> int:
    if not data.is_dir():
        raise InputError([Problem(message("command.no_folder", "there is no such folder"), str(data))])
    context, done = Context(data, out.parent / "validation"), []
    for module in studies.REGISTRY.modules():
        done.append(module.study(context))
        print(done[-1].title)
    out.write_text(page(done), encoding="utf-8")
    print(f"Written to {out}")
    return 0


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="holdfast validate", description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder of public measurements")
    parser.add_argument("--out", type=Path, default=Path("docs/validation.md"), metavar="FILE")
    arguments = parser.parse_args(argv)
    return refusing_bad_input(lambda: _run(arguments.data, arguments.out))
