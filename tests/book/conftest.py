"""The built book."""

import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from filelock import FileLock

import make

from .pages import ROOT


@pytest.fixture(scope="module")
def site(browser):
    """The built pages' folder. The book is built first if its sources have changed."""
    (ROOT / "_build").mkdir(exist_ok=True)
    with FileLock(ROOT / "_build" / "tests.lock"):  # another core may be building it
        if not make.book_is_current():
            subprocess.run([sys.executable, ROOT / "make.py", "book"], check=True)
    return make.site() / "book"


@pytest.fixture
def published(site):
    """The address at which the site is served, below the server's top."""
    handler = partial(SimpleHTTPRequestHandler, directory=site.parents[1])
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.parent.name}/"
        server.shutdown()
