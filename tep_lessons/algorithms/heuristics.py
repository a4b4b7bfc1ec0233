"""The four constructive heuristics by name, in the paper's order."""

from collections.abc import Callable

from .least_effort import least_effort
from .levi_calovic import levi_calovic
from .load_shedding import load_shedding
from .run import Run
from .villasana_garver import villasana_garver

HEURISTICS: dict[str, Callable[..., Run]] = {
    "least-effort": least_effort,
    "load-shedding": load_shedding,
    "villasana-garver": villasana_garver,
    "levi-calovic": levi_calovic,
}
#: The order in which to ask them for a starting plan. The first tends to need the fewest steps.
QUICKEST_FIRST = (villasana_garver, load_shedding, least_effort, levi_calovic)
