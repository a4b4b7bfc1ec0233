"""Execute notebooks and store their plain-text outputs, which are what nbval compares."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from tep_lessons.paper.kept import keep
from tep_lessons.readers import colombia

BOOK = Path(__file__).parents[1]


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    ).execute()
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data, output.metadata = {"text/plain": output.data["text/plain"]}, {}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    if not sys.argv[1:] and colombia.find():
        keep()
    for path in [Path(name) for name in sys.argv[1:]] or sorted(BOOK.glob("*.ipynb")):
        print(path.name, flush=True)
        refresh(path)
