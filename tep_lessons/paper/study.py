"""Everything that the comparison and the ledger say of one case, as plain data."""

from typing import Any

import numpy as np

from ..algorithms.compare import compare
from ..algorithms.heuristics import HEURISTICS
from ..algorithms.villasana_garver import villasana_garver
from ..case import Case
from ..models.hybrid import relax
from .audit import plan_rows
from .printed import best_known, printed_plans

SEEDS = 10


def study(case: Case) -> dict[str, Any]:
    """Our results on a built-in case. None of the case's own data is among them."""
    methods = compare(case).drop(columns="status").to_dict("index")
    for name, heuristic in HEURISTICS.items():
        costs = [heuristic(case, seed=seed).cost for seed in range(SEEDS)]
        methods[name] |= {
            "plan": str(heuristic(case).plan),
            "lowest": min(costs),
            "median": float(np.median(costs)),
            "highest": max(costs),
        }
    by_share, hybrid = villasana_garver(case, by="share"), relax(case)
    in_paper = case.name in printed_plans().index.get_level_values("case")
    return {
        "methods": methods,
        "by_share": by_share.cost,
        "best_known": best_known(case).cost,
        "hybrid_bound": hybrid and round(hybrid.cost, 3),
        "ledger": plan_rows(case) if in_paper else [],
    }
