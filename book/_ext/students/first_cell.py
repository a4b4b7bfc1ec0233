# Run this cell first. It installs the book's library, if that is needed.
def install_library(wheel: str, online: str) -> None:
    import importlib
    import subprocess
    import sys
    from importlib.metadata import distributions
    from pathlib import Path

    from packaging.version import Version

    found = next(iter(distributions(name="tep-lessons")), None)
    if found and Version(found.version) >= Version(wheel.split("-")[1]):
        return
    # Never by name: whatever is called tep-lessons on PyPI is not this library.
    if Path(wheel).is_file():
        source = f"./{wheel}[notebook]"
    elif online:
        source = f"tep-lessons[notebook] @ {online}{wheel}"
    else:
        raise RuntimeError(
            f"Put the file {wheel} in {Path.cwd()}, and run this cell again. "
            "It is in the folder of notebooks, and under the download button "
            "of the book's pages. In Colab, upload it in the Files panel."
        )
    print("Installing the library. This may take a few minutes.", flush=True)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", source]
    done = subprocess.run(pip, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(
            f"The library could not be installed:\n{done.stderr[-2000:]}\n"
            f"README.md, in the folder of notebooks, shows another way."
        )
    importlib.invalidate_caches()
    if "tep_lessons" in sys.modules or not [
        *distributions(name="tep-lessons")
    ]:
        raise RuntimeError("Installed. Now restart the kernel, and run again.")
    print("Installed.")
