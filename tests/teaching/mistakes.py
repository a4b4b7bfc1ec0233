"""Mistakes planted in the worked solutions: exercise, function, old text, new text, and the hint.

Where no function is named, it is the one that the exercise asks for.
"""

import inspect

from tep_lessons.teaching import solutions

SOLVES = {
    "incidence": "incidence",
    "power-flow": "power_flow",
    "operate": "operate",
    "loop": "construct",
    "least-effort": "effort_index",
    "load-shedding": "relief_index",
    "villasana-garver": "hybrid_index",
    "levi-calovic": "marginal_index",
    "pruning": "prune",
    "my-planner": "my_planner",
    "best-of": "best_of",
    "audit": "audit",
    "big-ms": "big_m",
    "disjunctive": "disjunctive",
    "improve": "improve",
    "headroom": "headroom",
}
STOP = "if adequate(case, added):"

PLANTED = [
    ("incidence", "", "return S", "return case.incidence()", "only the data"),
    ("incidence", "", "= -1", "= 1", "gets -1"),
    ("power-flow", "", "connected_components(B != 0)", "1, 0 * P", "reference bus of its own"),
    ("power-flow", "", "100 * b", "b", "100 times too small"),
    ("power-flow", "", "(case.existing + added)", "case.existing", "`added` are left out"),
    ("operate", "", ", lb=-np.inf", "", "may be negative"),
    ("operate", "", "100 * N", "N", "factor of 100"),
    ("operate", "", "case.gen_max_mw.tolist()", "case.gen_max_mw", "tolist()"),
    ("operate", "", "S @ f + g", "-S @ f + g", "current law"),
    ("operate", "", "lp.addConstrs(f >= -N * case.capacity_mw)", "", "negative flow"),
    ("operate", "", "lp.addConstrs(f <= N", "lp.addConstrs(abs(f) <= N", "no abs()"),
    ("operate", "", "lp.addConstrs(f <= N", "lp.addConstrs(f <= (N > 0)", "is enough"),
    ("operate", "", '"price": ', '"price": -', "wrong sign"),
    ("operate", "", "if central:", "if False:", "a corner"),
    ("operate", "", "lp.vals(g)", "g", "lp.vals()"),
    ("loop", "", "added < case.max_new", "added <= case.max_new", "which is full"),
    ("loop", "", "index(case, added), 0", "abs(index(case, added)), 0", "The highest wins"),
    ("loop", "", "score.max() <= 0", "score.max() < 0", "stop"),
    ("loop", "", "score.max() <= 0", "score.max() <= 1e-3", "However small"),
    ("loop", "", "added[tied[0]]", "added[tied]", "one circuit"),
    ("loop", "", "+= 1", "+= 0", "again and again"),
    ("least-effort", "", " / case.cost", "", "Divide by the cost"),
    ("least-effort", "", "0.5 * ", "", "½"),
    ("least-effort", "", "/ case.reactance_pu", "* case.reactance_pu", "inverse"),
    ("least-effort", "", "spread**2", "abs(spread)", "Square"),
    ("least-effort", "", "widen=1", "widen=100", "own angle limit"),
    ("least-effort", "", 'report["shed"] <= 1e-4 and ', "", "goes on until neither"),
    ("least-effort", "", " and adequate(case, added)", "", "goes on until neither"),
    ("least-effort", "", "<= 1e-4", "< 0", "Return all zeros"),
    ("least-effort", "", "(case, added, widen", "(case, 0 * added, widen", "is `added` used"),
    ("least-effort", "fictitious", "lb=-np.pi", "lb=0", "be negative"),
    ("load-shedding", "", "relief = -spread", "relief = spread", "flipped"),
    ("load-shedding", "", "relief / case.cost", "abs(relief) / case.cost", "do harm"),
    ("load-shedding", "", "relief / case.cost", "relief", "Divide by the cost"),
    ("load-shedding", "", "relief / case", "relief / case.reactance_pu / case", "no γ"),
    ("load-shedding", "", "widen=100", "widen=1", "hundredfold"),
    ("load-shedding", "", "np.any(relief[has_room] > 1e-9)", "True", "fallback"),
    ("load-shedding", "fictitious", ", lb=-np.pi, ub=np.pi", ", lb=-np.inf", "within np.pi"),
    ("load-shedding", "fictitious", "0.001", "0.01", "0.001 of"),
    ("villasana-garver", "", "abs(lp.vals(f))", "lp.vals(f)", "use abs()"),
    ("villasana-garver", "", "abs(lp.vals(f))", "lp.vals(n)", "shares"),
    ("villasana-garver", "", "(corridors, lb=-np.inf)", "(corridors)", "be negative"),
    ("villasana-garver", "", "(case.max_new - added)", "case.max_new", "room that is left"),
    ("villasana-garver", "", "(case.cost * n).sum()", "case.cost @ n", "without @"),
    ("villasana-garver", "", "(case.cost * n).sum()", "n.sum()", "optimum is"),
    (
        "villasana-garver", "", "100 * N / case.reactance_pu * spread",
        "lp.addVariables(corridors, lb=-np.inf)", "transport model",
    ),
    ("levi-calovic", "", "max(1 - loading, 0)", "N[k] * max(1 - loading, 0)", "one circuit only"),
    ("levi-calovic", "", "free = np.zeros", "free = np.ones", "no free capacity"),
    ("levi-calovic", "", 'abs(report["f"][k])', 'report["f"][k]', "negative flow"),
    ("levi-calovic", "", "report, free)", "report, 0 * free)", "left out"),
    ("levi-calovic", "", "if score.max() == 0:  # a stall", "if False:", "stall"),
    ("levi-calovic", "", "relief_index(case, added)", "score", "index chooses"),
    ("levi-calovic", "paid_flow", "lp.vals(paid) * capacity", "abs(lp.vals(f))", "optimum is"),
    ("levi-calovic", "paid_flow", "np.where(flow > 1e-4, flow, 0)", "flow", "noise"),
    ("pruning", "", "-case.cost", "case.cost", "dearest"),
    ("pruning", "", "added = added.copy()", "", "added.copy()"),
    ("pruning", "", "added[k] += 1", "pass", "Put the circuit back"),
    ("pruning", "", "                break", "            break", "more than one"),
    ("my-planner", "", "prune(case, added)", "added", "Is it pruned"),
    ("my-planner", "", "return None", "return added", "None is wanted"),
    ("best-of", "", STOP, "if True:", "Leave its plan out"),
    ("best-of", "", "added < case.cost", "added > case.cost", "one of the indices ends"),
    ("audit", "", "if abs(", "if (", "less"),
    ("big-ms", "", "100 * bound / case.reactance_pu", "bound", "Those are angles"),
    ("big-ms", "", "if bridge.any():", "if False:", "two islands"),
    ("disjunctive", "", "big_m(case)", "500", "M too small"),
    ("disjunctive", "", "lp.addConstrs(f - law <= M * (1 - y))", "", "voltage law"),
    ("disjunctive", "", "lp.addBinaries(corridors)", "lp.addVariables(corridors)", "sheds"),
    ("improve", "cheaper_neighbour", "trial = prune(case, trial)", "", "Prune after"),
    ("improve", "", "added = better", "return better", "try every move again"),
    ("headroom", "", "t * case.gen_max_mw[i]", "case.gen_max_mw[i]", "same factor"),
]  # fmt: skip


def planted(exercise, function, old, new):
    """The solution of an exercise, with one piece of its text changed."""
    source = inspect.getsource(getattr(solutions, function or SOLVES[exercise]))
    assert old in source
    names = dict(vars(solutions))
    exec(inspect.getsource(getattr(solutions, SOLVES[exercise])), names)
    exec(source.replace(old, new), names)
    return names[SOLVES[exercise]]
