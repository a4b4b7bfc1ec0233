"""A slider and an answer box under a real kernel, in JupyterLab."""

import json
import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

BOOK = Path(__file__).parents[2] / "book"


@pytest.fixture
def lab(browser, tmp_path):
    notebook = nbformat.read(BOOK / "index.ipynb", 4)
    box = "from tep_lessons.teaching import Pencil\nb = Pencil()\nb.ask('Shed', 36.7)\nb"
    notebook.cells.insert(2, nbformat.v4.new_code_cell(box))
    nbformat.write(notebook, tmp_path / "index.ipynb")
    token = secrets.token_hex()
    folders = ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")
    flags = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--IdentityProvider.token={token}",
        "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    server = subprocess.Popen(
        [sys.executable, "-m", "jupyterlab", *flags],
        cwd=tmp_path,
        env={**os.environ, **dict.fromkeys(folders, str(tmp_path / "jupyter"))},
    )
    try:
        for _ in range(600):
            if list(tmp_path.glob("jupyter/jpserver-*-open.html")):
                break
            time.sleep(0.1)
        url = json.loads(next(tmp_path.glob("jupyter/jpserver-*.json")).read_text())["url"]
        yield f"{url}lab/tree/index.ipynb?token={token}"
    finally:
        server.terminate()
        server.wait(60)


def test_a_slider_moves_and_a_box_answers_in_jupyterlab(browser, lab):
    page = browser.new_page(viewport={"width": 1280, "height": 1400})
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'",
        timeout=120_000,
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    frame = page.locator(".widget-html .tep-head")
    expect(frame).to_contain_text("Iteration 1", timeout=60_000)
    page.locator(".widget-slider .noUi-handle").press("ArrowRight")
    expect(frame).to_contain_text("Iteration 2", timeout=30_000)
    page.get_by_role("button", name="Next", exact=True).click()
    expect(frame).to_contain_text("Iteration 3", timeout=30_000)
    page.get_by_role("textbox", name="Shed").press_sequentially("36,7\n")
    expect(page.locator(".tep-box [role=status]")).to_have_text("Correct.")
    page.close()
