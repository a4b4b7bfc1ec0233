"""Cases that are there to be drawn."""

import pandas as pd

import tep_lessons as tep


def triangle():
    """Three buses with no coordinates, as in the chapters' worked examples."""
    buses = pd.DataFrame({"bus": [1, 2, 3], "gen_max_mw": [250, 0, 0], "demand_mw": [0, 60, 150]})
    corridors = pd.DataFrame(
        [(1, 2, 100, 10), (2, 3, 100, 25), (1, 3, 80, 20)],
        columns=["from_bus", "to_bus", "capacity_mw", "cost"],
    )
    return tep.Case(buses, corridors.assign(existing=1, reactance_pu=0.1, max_new=2))
