"""Every page fits a laptop's screen and a phone's, with all that can be opened open."""

from functools import cache
from pathlib import Path

import pytest

import tep_lessons as tep
from tep_lessons.teaching import Planner, race, triangle

from .pages import PAGES

# 1280 by 720, less the scrollbar that a headless browser does not draw.
LAPTOP = {"width": 1265, "height": 720}
PHONES = (390, 375)


def faults(browser, path, html=None):
    """What does not fit in a page, or in the HTML that is put in place of its text."""
    page = browser.new_page(viewport=LAPTOP, offline=True)
    page.goto(path.as_uri())
    page.add_style_tag(content="* { transition: none !important; animation: none !important }")
    page.add_script_tag(path=Path(__file__).with_name("fit.js"))
    page.wait_for_selector("html[data-fitted]")
    page.evaluate("html => fit.open(html)", html)
    found = {check: page.evaluate(f"fit.{check}()") for check in ("code", "laptop")}
    found["phone"] = []
    for width in PHONES:
        page.set_viewport_size({"width": width, "height": 667})
        # A frame that fits the narrowest phone fits the others.
        clipped = page.evaluate("frames => fit.phone(frames)", width == min(PHONES))
        found["phone"] += [f"at {width} px, {fault}" for fault in clipped]
    page.close()
    return found


@pytest.fixture(scope="module")
def refuse(browser, site):
    """Fail with a page's faults of one kind. The page is measured once for all kinds."""
    measured = cache(lambda name: faults(browser, site / f"{name}.html"))

    def refuse(name, kind):
        if found := dict.fromkeys(measured(name)[kind]):
            pytest.fail("\n".join(f"{name}: {fault}" for fault in found), pytrace=False)

    return refuse


# Each page's tests go to one core, which measures it.
every_page = pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.xdist_group(f"fit-{name}")) for name in PAGES]
)


@every_page
def test_no_code_wraps_on_a_laptop(refuse, name):
    refuse(name, "code")


@every_page
def test_every_frame_fits_a_laptops_screen(refuse, name):
    refuse(name, "laptop")


@every_page
def test_nothing_is_clipped_on_a_phone(refuse, name):
    refuse(name, "phone")


def test_the_fullest_views_fit_under_a_long_caption(browser, site, ieee24):
    caption = "A caption that says what is drawn, and what to notice in it. " * 4
    methods = [tep.least_effort, tep.load_shedding, tep.villasana_garver, tep.levi_calovic]
    runs = [method(case) for case in (triangle(), ieee24) for method in methods]
    views = [tep.stepper(run, caption).html for run in (*runs[2:4], *runs[6:])]
    views += [race(runs[:4], caption).html, Planner(triangle(), caption)._html()]
    found = faults(browser, site / "reference" / "bibliography.html", "".join(views))
    assert not found["laptop"] + found["phone"]
