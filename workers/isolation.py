"""Keeps one member that raises from stopping the rest of its chunk."""

import logging
from collections.abc import Callable, Iterator
from typing import TypeVar

from assessment.member.records import Records

log = logging.getLogger(__name__)

Part = TypeVar("Part")


def isolate_failures(
    records: Records, compute: Callable[[Records], Part], instead: Callable[[Records, Exception], Part]
) -> Iterator[Part]:
    """Yields what `compute` gives, in parts.

    A member that raises is found by halving the records, and gets what `instead` gives.
    """
    index = records.members.index
    try:
        yield compute(records)
        return
    except MemoryError:
        raise
    except Exception as error:
        if len(index) <= 1:
            log.exception("a member raised an error", extra={"fields": {"member_ids": index.tolist()}})
            yield instead(records, error)
            return
    for half in (index[: len(index) // 2], index[len(index) // 2 :]):
        yield from isolate_failures(records.only(half), compute, instead)
