"""The DC model: how little load must a given network shed? It judges every plan."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..case import Case, Plan
from ..schema import Floats, Label
from .network import Network, angles, flows_mw
from .solver import BASE_MVA, LinearProgram

# Shedding below 100 W is the solver's rounding, not a shortage.
TOLERANCE_MW = 1e-4
# Nor is a loading up to this an overload.
FULL = 1 + 1e-4


@dataclass(frozen=True, eq=False, repr=False)
class Operation:
    """One way to run a network. Arrays follow the rows of the case's tables."""

    plan: Plan
    #: The angle θ at each bus, in radians.
    angle: Floats
    #: What each bus generates.
    generation_mw: Floats
    #: What each bus sheds.
    bus_shed_mw: Floats
    #: The flow in each corridor, all its circuits together, positive from its first bus.
    flow_mw: Floats
    #: The dual π at each bus: MW shed for each further MW drawn there.
    price: Floats

    @property
    def shed_mw(self) -> float:
        """Total shedding."""
        total = float(self.bus_shed_mw.sum())
        return total if total > TOLERANCE_MW else 0.0

    @property
    def loading(self) -> Floats:
        """Each corridor's flow as a share of its capacity; 0 where it is empty."""
        case, circuits = self.plan.case, self.plan.circuits
        capacity = np.where(self.flow_mw >= 0, case.capacity_mw, case.reverse_capacity_mw)
        return np.where(circuits > 0, abs(self.flow_mw) / capacity / circuits.clip(min=1), 0.0)

    @property
    def adequate(self) -> bool:
        """Whether nothing is shed and nothing is overloaded."""
        return self.shed_mw == 0 and bool(np.all(self.loading <= FULL))

    @property
    def unserved(self) -> dict[Label, float]:
        """MW shed at each bus that sheds. Another optimum may share the same total differently."""
        labels, shed = self.plan.case.labels, self.bus_shed_mw
        floor = TOLERANCE_MW / len(labels) if self.shed_mw else np.inf
        return {labels[i]: float(shed[i]) for i in np.flatnonzero(shed > floor)}

    @property
    def buses(self) -> pd.DataFrame:
        """The results at each bus, as a table."""
        columns = {
            "angle_rad": self.angle,
            "generation_mw": self.generation_mw,
            "shed_mw": self.bus_shed_mw,
            "price": self.price,
        }
        return pd.DataFrame(columns, pd.Index(self.plan.case.labels, name="bus"))

    @property
    def corridors(self) -> pd.DataFrame:
        """The results in each corridor that has circuits, as a table."""
        circuits = self.plan.circuits
        columns = {"circuits": circuits, "flow_mw": self.flow_mw, "loading": self.loading}
        names = pd.Index(self.plan.case.corridor_names, name="corridor")
        return pd.DataFrame(columns, names)[circuits > 0]

    def __repr__(self) -> str:
        overloaded = f"worst loading {self.loading.max(initial=0):.1%}"
        fault = f"sheds {self.shed_mw:,.3f} MW" if self.shed_mw else overloaded
        return f"{self.plan!r}: {'adequate' if self.adequate else fault}"


class DCModel:
    """The minimum-shedding LP of one case, to be solved for one plan after another.

    With no further arguments it is the plain DC model. ``fictitious`` lays that fraction of a
    circuit on every empty candidate corridor, with its angle limit multiplied by ``widen``, and
    keeps all angles within ±π of the reference.
    """

    def __init__(
        self, case: Case, fictitious: float = 0.0, widen: float = 1.0, interior: bool = False
    ) -> None:
        self._floor, self._widen = fictitious * (case.max_new > 0), widen
        self._network = net = Network(case)
        if fictitious:
            net.lower[net.angle] = net.lower[net.angle].clip(min=-np.pi)
            net.upper[net.angle] = net.upper[net.angle].clip(max=np.pi)
        rows = net.right_side, net.right_side
        self._lp = LinearProgram(net.shed_cost, net.matrix, rows, (net.lower, net.upper), interior)
        #: How many LPs have been solved.
        self.solves = 0

    def shed_mw(self, plan: Plan) -> float:
        """The least shedding alone, which is quicker than ``solve``. Only adequate plans give 0."""
        if not self._operable(plan):
            return max(self._blackout(plan).shed_mw, TOLERANCE_MW)
        shed = self._lp.objective * BASE_MVA
        return shed if shed > TOLERANCE_MW else 0.0

    def solve(self, plan: Plan) -> Operation:
        """An operation that sheds least."""
        if not self._operable(plan):
            return self._blackout(plan)
        net, (x, duals) = self._network, self._lp.solution()
        return Operation(
            plan,
            angle=x[net.angle].copy(),
            generation_mw=x[net.generation] * BASE_MVA,
            bus_shed_mw=abs(x[net.shed]) * BASE_MVA,
            flow_mw=x[net.flow] * net.circuits * BASE_MVA,
            price=duals[net.angle].copy(),
        )

    def _operable(self, plan: Plan) -> bool:
        self._network.rebuild(self._lp, np.maximum(plan.circuits, self._floor), self._widen)
        self.solves += 1
        return self._network.operable(self._lp)

    def _blackout(self, plan: Plan) -> Operation:
        """Phase shifts can overload a loop whatever is generated. Then all load counts as shed."""
        case, circuits = plan.case, self._network.circuits
        nothing = np.zeros(len(case.labels))
        angle = angles(case, circuits, nothing)
        flow = flows_mw(case, circuits, angle)
        return Operation(plan, angle, nothing, abs(case.demand_mw), flow, np.sign(case.demand_mw))


def operate(case: Case, plan: Plan | str = "") -> Operation:
    """Run the network so as to shed least, under the plain DC model.

    The total shed is unique. Where it falls, and the dispatch, flows and duals, need not be.

    >>> from tep_lessons import load_case
    >>> operate(load_case("garver"), "2-6x4 3-5 4-6x2")
    2-6x4 3-5 4-6x2 (cost 200): adequate
    """
    return DCModel(case).solve(case.plan(plan))
