"""All that a student gets, written into the built site."""

import shutil
import tempfile
from pathlib import Path

import nbformat
from hatchling.builders.wheel import WheelBuilder

from . import FOLDER, ONLINE
from .built import ROOT, Built
from .cells import student_notebook
from .links import Links


def wheel_name() -> str:
    return f"{WheelBuilder(str(ROOT)).artifact_project_id}-py3-none-any.whl"


def wheel() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        builder = WheelBuilder(str(ROOT))
        [path] = builder.build(directory=folder, versions=["standard"])
        return Path(path).read_bytes()


def write_folder(site: Path) -> None:
    built, library = Built(site), wheel_name()
    readme = Path(__file__).with_name("for-students.txt").read_text("utf-8")
    files = {
        f"{FOLDER}/{library}": wheel(),
        f"{FOLDER}/README.md": readme.format(
            wheel=library, first=next(iter(built.names.values()))
        ).encode(),
    }
    for page, name in built.names.items():
        chapter = built.executed(page)
        for folder in (FOLDER, ONLINE):
            links = Links(built, page, online=folder == ONLINE)
            notebook = student_notebook(chapter, links, library)
            nbformat.validate(notebook)
            files[f"{folder}/{name}"] = (
                f"{nbformat.writes(notebook)}\n".encode()
            )
            files |= {f"{FOLDER}/{n}": data for n, data in links.files.items()}
    for folder in (FOLDER, ONLINE):
        shutil.rmtree(site / folder, ignore_errors=True)
    for name, data in files.items():
        (site / name).parent.mkdir(parents=True, exist_ok=True)
        (site / name).write_bytes(data)
    shutil.make_archive(str(site / FOLDER), "zip", site, FOLDER)
