"""Counts of what must not happen too often. Each process keeps its own."""

import hashlib
import threading
import time

from django.core.cache import cache

_counting = threading.Lock()


def seconds_to_wait(name: str, limit: int, period: int) -> float:
    """Counts one more, and gives zero if that is within the limit for a period that the first one began."""
    key, now = f"rate:{hashlib.sha256(name.encode(errors='replace')).hexdigest()}", time.time()
    with _counting:
        count, end = cache.get(key, (0, now + period))
        cache.set(key, (count + 1, end), end - now)
    return max(end - now, 1) if count >= limit else 0
