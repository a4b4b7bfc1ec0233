"""Build, test or open TEP Lessons. It needs only Python 3.11 or later, and sets up the rest."""

import argparse
import hashlib
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
#: Two files in our environment. One says where we made it, and the other what is installed.
MARK, STAMP = "made-by-tep-lessons", "installed"
COMMANDS = {
    "book": "execute every notebook and build the HTML",
    "test": "run the tests, and check every notebook's outputs",
    "lab": "open the chapters in JupyterLab",
    "lint": "run ruff and mypy",
    "refresh": "store new outputs in the notebooks named, or in all",
    "benchmark": "measure speed and memory; all parts take about two hours",
}


def text_of(path: Path) -> str:
    return path.read_text("utf-8", "replace") if path.is_file() else ""


def our_environment() -> Path:
    """The folder to install into: .venv, unless that is the user's own."""
    for folder in (ROOT / ".venv", ROOT / ".venv-make"):
        # Release 1.0 left only the stamp.
        ours = (folder / MARK).is_file() or re.fullmatch("[0-9a-f]{64}", text_of(folder / STAMP))
        if ours or not os.path.lexists(folder):
            return folder
    sys.exit("make.py made neither .venv nor .venv-make, and leaves them alone. Rename one.")


def scripts() -> Path:
    return our_environment() / ("Scripts" if os.name == "nt" else "bin")


def python(*arguments: str, **settings: str) -> None:
    """Run the environment's Python, as if activated, and stop if it fails."""
    path = f"{scripts()}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1", **settings}
    if data := environment.get("TEP_LESSONS_DATA"):
        # Notebooks run in their own folder, where a relative path would point elsewhere.
        environment["TEP_LESSONS_DATA"] = str(Path(data).expanduser().resolve())
    status = subprocess.call([str(scripts() / "python"), *arguments], cwd=ROOT, env=environment)
    if status:
        sys.exit(status)


def has_pip() -> bool:
    try:
        command = [str(scripts() / "python"), "-m", "pip", "--version"]
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def create(folder: Path) -> None:
    """Make the environment, or finish making it."""
    try:
        venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not set up {folder}: {error}\nOn Debian or Ubuntu, install the package "
            "python3-venv. If the folder was made by a Python that is now gone, rename the folder."
        )


def set_up() -> None:
    """Bring the environment up to date. Nothing is deleted, as the user may have added to it."""
    folder = our_environment()
    recipe = b"".join((ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml"))
    wanted = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()
    if text_of(folder / STAMP) == wanted and shutil.which("python", path=scripts()):
        return
    print(f"Setting up {folder}. This takes a few minutes, once.", flush=True)
    if not folder.exists():
        folder.mkdir()
        (folder / MARK).write_text(str(ROOT), "utf-8", "replace")
    if not has_pip():
        create(folder)
    install = ["-m", "pip", "install", "--quiet"]
    # Installed commands hold the environment's path, so after a move they are installed again.
    moved = text_of(folder / MARK) != str(ROOT)
    python(*install, *(["--force-reinstall"] if moved else []), "--requirement", "requirements.txt")
    python(*install, "--no-deps", "--no-build-isolation", "--editable", ".")
    (folder / MARK).write_text(str(ROOT), "utf-8", "replace")
    (folder / STAMP).write_text(wanted)


def run(command: str, rest: list[str]) -> None:
    if command == "book":
        build = "from jupyter_book.cli.main import main; main()"
        flags = ["--all", "--warningiserror", "--keep-going"]
        python("-c", build, "build", ".", *flags, *rest, TEP_LESSONS_PROGRESS="0")
        print(f"\nOpen {(ROOT / '_build' / 'html' / 'index.html').as_uri()}")
    elif command == "test":
        cores = ["--numprocesses=auto", "--maxprocesses=4"]
        # The two conftest.py files give the groups and the order.
        sharing = ["--dist=loadgroup", "--no-loadscope-reorder"]
        python("-m", "pytest", "--nbval", "--nbval-current-env", *cores, *sharing, *rest)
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
