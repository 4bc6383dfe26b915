"""Keeps one member that raises from stopping the rest of its chunk."""

import logging
from collections.abc import Callable, Iterator
from typing import TypeVar

from assessment.member.records import Records

log = logging.getLogger(__name__)

Part = TypeVar("Part")


def sparing_the_rest(
    records: Records, compute: Callable[[Records], Part], instead: Callable[[Records, Exception], Part]
) -> Iterator[Part]:
    """What `compute` gives, in parts. A member that raises is found by halving, and gets `instead`."""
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
        yield from sparing_the_rest(records.only(half), compute, instead)
