import numpy as np
import pytest

import tep_lessons as tep
from tep_lessons.teaching import random_case
from tep_lessons.views.layout import layout


@pytest.mark.parametrize("seed", range(20))
def test_no_corridor_is_drawn_through_a_bus(seed):
    case = random_case(6, seed)
    points = layout(case)
    for i, j in zip(case.start, case.end, strict=True):
        line = np.linspace(points[i], points[j], 100)
        for bus in np.delete(points, [i, j], axis=0):
            assert np.linalg.norm(line - bus, axis=1).min() > 0.06


@pytest.mark.parametrize("name", ["garver", "ieee24"])
def test_a_clear_map_is_drawn_as_it_is_given(name):
    case = tep.load_case(name)
    given = case.buses[["x", "y"]].to_numpy() * [1, -1]
    assert np.allclose(layout(case) * np.ptp(given, axis=0).max(), given - given.min(axis=0))
