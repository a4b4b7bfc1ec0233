"""The two settings that every method shares, checked: a seed and a time limit."""

import time

import numpy as np

from ..errors import InputError


def generator(seed: int) -> np.random.Generator:
    """The random numbers that belong to a seed."""
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"A seed is a whole number, 0 or more, not {seed!r}.")
    return np.random.default_rng(seed)


class Clock:
    """Counts down a time limit in seconds. None means no limit."""

    def __init__(self, limit: float | None) -> None:
        if limit is not None and not limit >= 0:
            raise InputError(f"A time limit is a number of seconds, 0 or more, not {limit!r}.")
        self._end = time.monotonic() + (np.inf if limit is None else limit)

    @property
    def left(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.left == 0
