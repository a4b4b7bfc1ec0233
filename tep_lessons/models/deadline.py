"""Letting a time limit, and Ctrl-C, reach inside a long solve."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

#: A solve under way at the limit has this long to finish, and then this long again to stop.
GRACE_S = 0.5
_THREAD = "tep-lessons solver"
_end: ContextVar[float] = ContextVar("end", default=float("inf"))


class OutOfTime(Exception):
    """A solve was given up. Its model must not be used again."""


@contextmanager
def within(seconds: float) -> Iterator[None]:
    """Long solves in this block raise OutOfTime once the seconds, and the grace, have passed."""
    token = _end.set(min(_end.get(), time.monotonic() + seconds + GRACE_S))
    try:
        yield
    finally:
        _end.reset(token)


def check() -> None:
    """Raise OutOfTime if it is too late to go on."""
    if time.monotonic() > _end.get():
        raise OutOfTime


def watch(
    solve: Callable[[], None], stop: threading.Event, tick: Callable[[], None] = lambda: None
) -> None:
    """Solve in another thread, so that this one can hear Ctrl-C and look at the clock.

    ``stop`` is set to ask the solver to give up. It is deaf in some of its phases, and is then
    left behind, to end when it can.
    """
    check()
    done, failures = threading.Event(), []

    def work() -> None:
        try:
            solve()
        except Exception as error:
            failures.append(error)
        finally:
            done.set()

    try:
        threading.Thread(target=work, name=_THREAD).start()
        while not done.wait(0.05):
            check()
            tick()
    except BaseException:
        stop.set()
        done.wait(GRACE_S)
        raise
    if failures:
        raise failures[0]


def left_behind() -> bool:
    """Whether some solver has yet to hear that it should stop."""
    return any(thread.name == _THREAD for thread in threading.enumerate())
