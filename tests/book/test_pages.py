"""The built book, opened from disk in Chromium with no kernel and no network."""

import subprocess
import sys
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from filelock import FileLock

ROOT = Path(__file__).parents[2]
CHAPTERS = [path.stem for path in sorted((ROOT / "book").glob("*.ipynb"))]
PAGES = CHAPTERS + [f"reference/{path.stem}" for path in sorted(ROOT.glob("book/reference/*.md"))]


@pytest.fixture(scope="module")
def site(browser):
    """The built pages' folder. The book is built first if any of its sources is newer."""
    html, done = ROOT / "_build" / "html" / "book", ROOT / "_build" / "html" / "searchindex.js"
    sources = [p for name in ("book", "tep_lessons", "data") for p in (ROOT / name).rglob("*.*")]
    newest = max(p.stat().st_mtime for p in [*sources, *ROOT.glob("_*.yml")] if p.suffix != ".pyc")
    (ROOT / "_build").mkdir(exist_ok=True)
    with FileLock(ROOT / "_build" / "tests.lock"):  # another core may be building it
        if not done.is_file() or done.stat().st_mtime < newest:
            subprocess.run([sys.executable, ROOT / "make.py", "book"], check=True)
    return html


@pytest.mark.parametrize("name", [name for name in CHAPTERS if name not in ("primer", "planner")])
def test_every_slider_moves(page, site, name):
    page.goto((site / f"{name}.html").as_uri())
    page.clock.install()
    sliders = page.locator(".tep-slider").all()
    assert sliders and (site / f"{name}.html").stat().st_size < 2_000_000
    for slider in sliders:
        frame, handle = slider.locator(".tep-frame"), slider.locator("input")
        first = frame.inner_html()
        others = [other for other in sliders if other is not slider]
        before = [other.locator(".tep-frame").inner_html() for other in others]

        handle.press("ArrowRight")
        second = frame.inner_html()
        assert second != first
        slider.get_by_label("Previous").click()
        assert frame.inner_html() == first
        slider.get_by_label("Next").click()
        assert frame.inner_html() == second

        handle.press("Home")
        slider.get_by_role("button", name="Play").click()
        page.clock.run_for(120_000)
        last = frame.inner_html()
        assert handle.input_value() == handle.get_attribute("max") and last != first

        box = handle.bounding_box()
        page.mouse.move(box["x"] + box["width"] - 8, box["y"] + box["height"] / 2)
        page.mouse.down()
        page.mouse.move(box["x"], box["y"] + box["height"] / 2, steps=3)
        page.mouse.up()
        assert frame.inner_html() == first
        assert before == [other.locator(".tep-frame").inner_html() for other in others]


@pytest.mark.parametrize("name", PAGES)
def test_pages_are_accessible_in_both_themes_and_fit_a_phone(page, site, name):
    for theme, width in (("light", 1280), ("dark", 375)):
        page.emulate_media(color_scheme=theme)
        page.set_viewport_size({"width": width, "height": 800})
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("window.MathJax?.startup?.promise")
        assert page.evaluate("document.documentElement.dataset.theme") == theme
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("mjx-merror, article figure:not(:has(figcaption))").count() == 0
        page.add_style_tag(content="* { transition: none !important; animation: none !important }")
        page.evaluate(
            "document.querySelectorAll('.solution .toggle-button').forEach(b => b.click())"
        )
        page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
        found = Axe().run(page, "article", {"preload": False}).response["violations"]
        serious = [v for v in found if v["impact"] in ("serious", "critical")]
        assert not [
            (v["id"], theme, n["html"][:150], n["failureSummary"][:250])
            for v in serious
            for n in v["nodes"][:3]
        ]


def test_questions_and_solutions_open_and_the_planner_plays(page, site):
    page.goto((site / "planner.html").as_uri())
    page.get_by_label("Add a circuit to 2-6").press("Enter")
    assert "Overloaded" in page.locator(".tep-planner [role=status]").inner_text()
    answer = page.locator(".quiz .sd-summary-content").first
    assert not answer.is_visible()
    page.locator(".quiz summary").first.press("Enter")
    assert answer.is_visible()
    solution = page.locator(".solution").first
    assert "toggle-hidden" in solution.get_attribute("class")
    solution.locator("button.toggle-button").press("Enter")
    assert "toggle-hidden" not in solution.get_attribute("class")


def test_print_shows_the_result_in_place_of_a_slider(page, site):
    page.goto((site / "least-effort.html").as_uri())
    page.emulate_media(media="print")
    printed = page.locator(".tep-slider").inner_text()
    assert "Result" in printed and "Play" not in printed and "Iteration 1" not in printed
