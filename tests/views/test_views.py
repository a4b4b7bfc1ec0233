import json

import numpy as np
import pytest

import tep_lessons as tep
from tep_lessons.teaching import Chart, Planner, random_case
from tep_lessons.views.layout import layout

from ..networks import awkward, network, relabelled

NAMES = ["<b>", "$x_", "=1+1", "</script>", "<!--<script>", '"$y$']

# That one is between ipywidgets 7 and a newer kernel, and Python shows it to no user.
no_warning = pytest.mark.filterwarnings("error", "ignore:The `ipykernel.comm:DeprecationWarning")


def controls(box):
    return {
        getattr(w, "description", ""): w
        for row in box.children
        for w in getattr(row, "children", [])
    }


@no_warning
def test_a_kernel_is_offered_a_widget_and_a_page_its_html(garver):
    for view in (tep.stepper(tep.least_effort(garver)), Planner(garver)):
        forms = view._repr_mimebundle_()
        assert forms["application/vnd.jupyter.widget-view+json"]["model_id"]
        assert forms["text/html"] and forms["text/plain"]


@no_warning
def test_the_widget_steps_through_the_same_frames(garver):
    slider = tep.stepper(tep.least_effort(garver))
    box = slider.widget()
    assert "ties with 4-6" in box.children[1].value and len(slider.frames) == 19
    controls(box)["Next"].click()
    assert slider.frames[1] in box.children[1].value
    controls(box)["Frame"].value = 18
    controls(box)["Next"].click()
    assert "Result" in box.children[1].value


def test_a_stall_is_shown_in_its_step(ieee24):
    frames = tep.stepper(tep.levi_calovic(ieee24)).frames
    assert any("Stall" in frame and "Marginal network" in frame for frame in frames)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(8))
def test_any_run_can_be_reported(tmp_path, seed):
    cases = [
        awkward(seed),
        network([(1, 5, 5)], []),
        network([(i, 0, i) for i in range(seed + 1)], []),
    ]
    for case in cases:
        for method in (tep.levi_calovic, tep.exact):
            tep.report(method(case), tmp_path / "r.html", overwrite=True)
            assert "nan" not in (tmp_path / "r.html").read_text(encoding="utf-8").replace(
                "dominant", ""
            )


def test_colombia_is_legible_and_light(colombia):
    points = 800 * layout(colombia)
    apart = np.linalg.norm(points[:, None] - points, axis=2) + 1000 * np.eye(93)
    assert apart.min() > 24  # a bus is 22 across
    assert len(tep.stepper(tep.least_effort(colombia)).html.encode()) < 1_500_000


def test_a_large_stepper_samples_its_steps():
    case = random_case(300).scaled(0.7, 0.7)
    slider = tep.stepper(tep.villasana_garver(case.replace(capacity_mw=case.capacity_mw * 0.75)))
    assert "steps are shown" in slider.caption and len(slider.html) < 3_000_000


@no_warning
def test_the_planner_answers_under_a_kernel(ieee24):
    box = Planner(ieee24)._widget()
    press, board = controls(box), box.children[-1]
    press["Ask"].value = "load-shedding"
    press["Hint"].click()
    assert "would add 7-8" in board.value and "shedding 676 MW" in board.value
    press["Corridor"].value = ieee24.row("7-8")
    press["Add"].click()
    assert "cost 16 · shedding 501 MW" in board.value
    press["Compare with the optimum"].click()
    assert "optimum costs 152" in board.value
    press["Start again"].click()
    press["Remove"].click()
    assert "takes 0 to 5" in board.value


def test_the_static_planner_agrees_with_the_library(page, tmp_path, garver):
    (tmp_path / "p.html").write_text(
        f"<meta charset=utf-8>{Planner(garver)._html()}", encoding="utf-8"
    )
    page.goto((tmp_path / "p.html").as_uri())
    status, plan = page.get_by_role("status"), garver.plan()
    assert "545 MW cannot leave the island of bus 6" in status.inner_text()
    for name in ["2-6", "2-6", "2-6", "2-6", "3-5", "4-6", "4-6", "4-5", "1-3", "5-6"]:
        page.get_by_label(f"Add a circuit to {name}").click()
        plan = plan.add(name)
        flows = json.loads(page.locator(".tep-planner").get_attribute("data-flows"))
        assert flows == pytest.approx(tep.power_flow(garver, plan).flow_mw, abs=1e-8)
        assert ("Adequate" in status.inner_text()) == tep.operate(garver, plan).adequate
        assert f"Cost {plan.cost:g} ·" in status.inner_text()
    page.get_by_text("Compare with the optimum").click()
    assert "optimum costs 200" in status.inner_text()


def test_names_stay_text_in_a_report(page, tmp_path, garver):
    case = relabelled(garver, NAMES)
    tep.report(
        tep.villasana_garver(tep.Case(case.buses, case.corridors, "<i>")), tmp_path / "r.html"
    )
    page.goto((tmp_path / "r.html").as_uri())
    page.get_by_label("Next").click()
    assert page.locator("output").inner_text().startswith("Step 2")
    assert set(page.locator(".tep-frame .bus > text:not(.fact)").all_text_contents()) == set(NAMES)
    assert page.locator("h1").inner_text().startswith("<i>") and page.locator("td b").count() == 0


def test_names_stay_text_in_a_chart():
    chart = Chart("caption", "alt")
    chart.ax.bar(NAMES, range(6), label="$a_$")
    html = chart._repr_html_()
    assert "$a_$" in html and "&lt;b&gt;" in html and "<b>" not in html
