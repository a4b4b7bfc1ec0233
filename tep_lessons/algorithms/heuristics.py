"""The four constructive heuristics by name, in the paper's order."""

from collections.abc import Callable

from .least_effort import least_effort, least_effort_index
from .levi_calovic import levi_calovic, levi_calovic_index
from .load_shedding import load_shedding, persistent_index
from .run import Ranking, Run
from .state import State
from .villasana_garver import villasana_garver, villasana_garver_index

HEURISTICS: dict[str, Callable[..., Run]] = {
    "least-effort": least_effort,
    "load-shedding": load_shedding,
    "villasana-garver": villasana_garver,
    "levi-calovic": levi_calovic,
}
INDICES: dict[str, Callable[[State], Ranking]] = {
    "least-effort": least_effort_index,
    "load-shedding": persistent_index,
    "villasana-garver": villasana_garver_index,
    "levi-calovic": levi_calovic_index,
}
#: The order in which to ask them for a starting plan. The first tends to need the fewest steps.
QUICKEST_FIRST = (villasana_garver, load_shedding, least_effort, levi_calovic)
