"""What the commands share in the terminal: refusals, warnings and progress."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console

from assessment.customary import SI, UNIT_SYSTEMS
from assessment.inputs.problems import InputError, Problem
from assessment.messages import ENGLISH, Voice, message, plural, render
from assessment.translation import LANGUAGES

BAD_INPUT = 2
_LONG_JOB_BYTES = 2_000_000


def add_voice_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--language", choices=list(LANGUAGES), default="en", help="of the summary, problems and any PDF")
    add(
        "--units",
        dest="unit_system",
        choices=UNIT_SYSTEMS,
        default=SI,
        help="of the same; result files are always in SI",
    )


def voice_from(arguments: argparse.Namespace) -> Voice:
    """A program that was written for an earlier release gives neither argument."""
    return Voice(getattr(arguments, "language", "en"), getattr(arguments, "unit_system", SI))


def warn(problems: Iterable[Problem], voice: Voice = ENGLISH) -> None:
    for problem in problems:
        print(
            render(message("terminal.warning", "warning: {problem}", problem=problem.placed), voice),
            file=sys.stderr,
        )


def refusing_bad_input(command: Callable[[], int], voice: Voice = ENGLISH) -> int:
    """The command's exit status, or 2 with each problem on standard error."""
    try:
        return command()
    except InputError as error:
        problems = error.problems
    except OSError as error:
        problems = [Problem(error.strerror or str(error), str(error.filename or ""))]
    for problem in problems:
        print(
            render(message("terminal.error", "error: {problem}", problem=problem.placed), voice),
            file=sys.stderr,
        )
    total = plural(
        "terminal.refused",
        "{count} problem. Nothing was written.",
        "{count} problems. Nothing was written.",
        count=len(problems),
    )
    print(render(total, voice), file=sys.stderr)
    return BAD_INPUT


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuses, before any work, an output that cannot be written or would replace an input."""
    sources = [path for path in inputs if path and path.exists()]
    problems, named = [], [path for path in outputs if path]
    for position, path in enumerate(named):
        if path.is_dir():
            problems.append(Problem(message("output.is_folder", "this is a folder; name a file"), str(path)))
        elif path.resolve() in (earlier.resolve() for earlier in named[:position]):
            problems.append(Problem(message("output.same_name", "two outputs have this name"), str(path)))
        elif not path.parent.is_dir():
            problems.append(
                Problem(
                    message("output.no_folder", "there is no folder {parent}", parent=str(path.parent)),
                    str(path),
                )
            )
        elif path.exists() and any(path.samefile(source) for source in sources):
            problems.append(
                Problem(
                    message("output.replaces_input", "writing here would replace an input file"), str(path)
                )
            )
    if problems:
        raise InputError(problems)


@contextmanager
def progress_bars(inputs: Iterable[Path | None]) -> Iterator[Callable[[str], Callable[[float], None]]]:
    """Gives a function that starts a bar, for long inputs. Without a terminal each stage is one line."""
    long = sum(path.stat().st_size for path in inputs if path and path.is_file()) > _LONG_JOB_BYTES
    console = Console(stderr=True)

    def announce(label: str) -> Callable[[float], None]:
        if long:
            print(f"{label}...", file=sys.stderr)
        return lambda share: None

    if not (long and console.is_terminal):
        yield announce
        return
    from rich.progress import Progress

    with Progress(console=console, transient=True) as bars:

        def start(label: str) -> Callable[[float], None]:
            task = bars.add_task(label, total=1)
            return lambda share: bars.update(task, completed=share)

        yield start
