"""Build, test or open TEP Lessons. It needs only Python 3.11 or later, and sets up the rest."""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
COMMANDS = {
    "book": "execute every notebook and build the HTML",
    "test": "run the tests, and check every notebook's outputs",
    "lab": "open the chapters in JupyterLab",
    "lint": "run ruff and mypy",
    "refresh": "store new outputs in the notebooks named, or in all",
    "benchmark": "measure speed and memory; all parts take about an hour",
}


def python(*arguments: str, **settings: str) -> None:
    """Run the environment's Python, as if activated, and stop if it fails."""
    path = f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1", **settings}
    if data := environment.get("TEP_LESSONS_DATA"):
        # Notebooks run in their own folder, where a relative path would point elsewhere.
        environment["TEP_LESSONS_DATA"] = str(Path(data).expanduser().resolve())
    status = subprocess.call([str(SCRIPTS / "python"), *arguments], cwd=ROOT, env=environment)
    if status:
        sys.exit(status)


def set_up() -> None:
    """Make the virtual environment, unless it is there and up to date."""
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted, stamp = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest(), VENV / "installed"
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    print(f"Setting up {VENV}. This takes a few minutes, once.", flush=True)
    venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    python("-m", "pip", "install", "--quiet", "--requirement", "requirements.txt")
    python(
        "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--editable", "."
    )
    stamp.write_text(wanted)


def run(command: str, rest: list[str]) -> None:
    if command == "book":
        build = "from jupyter_book.cli.main import main; main()"
        flags = ["--all", "--warningiserror", "--keep-going"]
        python("-c", build, "build", ".", *flags, *rest, TEP_LESSONS_PROGRESS="0")
        print(f"\nOpen {(ROOT / '_build' / 'html' / 'index.html').as_uri()}")
    elif command == "test":
        python("-m", "pytest", "--nbval", "--nbval-current-env", *rest)
    elif command == "lab":
        python("-m", "jupyterlab", "book/index.ipynb", *rest)
    elif command == "lint":
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
    elif command == "refresh":
        python("book/_ext/refresh.py", *rest, TEP_LESSONS_PROGRESS="0")
    else:
        python("-m", "pip", "install", "--quiet", "gridplan==0.1.0")
        python("-m", "tests.benchmark", *rest)


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"TEP Lessons needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:10} {purpose}" for name, purpose in COMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=COMMANDS)
    parser.add_argument("rest", nargs=argparse.REMAINDER, help="passed on to the tool")
    options = parser.parse_args()
    try:
        set_up()
        run(options.command, options.rest)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
