import gc
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from functools import cache, partial
from importlib.util import find_spec
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from keypunch_page import KeypunchPage
from run_store import RunStore
from support import PORTER, ROOT, SHARED, need, need_module

from hering import legacy
from hering.harness import cli
from hering.harness.compare.engines.engines import Engines
from hering.harness.compare.suite import cases
from hering.harness.running import engines
from hering.harness.system import parallel

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=500
)
settings.load_profile("quick")

# These files cannot be imported without an extra. In CI, that is a failure.
NEEDS = {"solver/test_improve.py": "pyvrp", "harness/thesis/rebuild/test_thesis_data.py": "scipy"}
collect_ignore = [
    path for path, name in NEEDS.items() if not find_spec(name) and not os.environ.get("CI")
]


# The suite's decks cannot change, so each is read once.
cases.deck_named = cache(cases.deck_named)


def pytest_collection_finish():
    # What has been imported lives to the end, and the collector need not walk it again and again.
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session")
def run_store(tmp_path_factory):
    folder = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    return RunStore((folder.parent if is_worker else folder) / "runs")


@pytest.fixture
def shared_runs(monkeypatch, run_store):
    """For tests that change no engine: each run is made once, and the tests share it."""
    compare_afresh = Engines.compare

    def compare(self, deck):
        if deck.forced or deck.unguarded:
            return compare_afresh(self, deck)
        key = self, self.yardstick, deck.cards
        return run_store.outcome(key, partial(compare_afresh, self, deck))

    def shared(run_afresh):
        def run(deck, options, watch):
            if watch or deck.forced or deck.unguarded:
                return run_afresh(deck, options, watch)
            settled = replace(options, alternatives=options.alternatives_for(deck))
            key = run_afresh.__name__, settled, deck.cards
            return run_store.outcome(key, partial(run_afresh, deck, options, None))

        return run

    monkeypatch.setattr(Engines, "compare", compare)
    monkeypatch.setattr(engines, "_port", shared(engines._port))
    monkeypatch.setattr(engines, "_emulated", shared(engines._emulated))
    # The tests fill the cores already.
    monkeypatch.setattr(parallel, "cores", lambda: 1)


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        try:
            status = cli.main([str(word) for word in words])
        except SystemExit as usage:
            status = usage.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def fortran():
    need(shutil.which("gfortran") and legacy.available(), "gfortran or the legacy engine")


@pytest.fixture(params=["port", "legacy", "literal", "emulator"])
def engine(request):
    if request.param == "legacy":
        request.getfixturevalue("fortran")
    return request.param


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "thesis" / "thesis.txt").exists():
        pytest.skip("../shared is not there")
    return SHARED


@pytest.fixture(scope="session")
def reference(fortran, shared, tmp_path_factory):
    """A folder with the thesis's own listing, compiled."""
    folder = tmp_path_factory.mktemp("reference")
    subprocess.run([sys.executable, shared / "reference" / "build", folder], check=True)
    return folder


@pytest.fixture(scope="session")
def porter(tmp_path_factory):
    """A port in C. Its argument names a mistake for it to make."""
    need(shutil.which("gcc"), "gcc")
    path = tmp_path_factory.mktemp("porter") / "porter"
    subprocess.run(["gcc", "-O2", "-o", path, PORTER, "-lm"], check=True)
    return path


@pytest.fixture(scope="session")
def node():
    need(shutil.which("node"), "node")
    return "node"


@pytest.fixture(scope="module")
def chromium():
    need(program := shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with need_module("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def browser(chromium):
    """Chromium. A test's pages are closed after it, as each holds processes and memory."""
    yield chromium
    for context in chromium.contexts:
        context.close()


@pytest.fixture
def keypunch(browser):
    """Opens the keypunch page. An error in its scripts, or a request, fails the test."""
    trouble, context = [], browser.new_context(offline=True)

    def open_page(address="", width=1280, path=ROOT / "docs" / "keypunch.html"):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        local = ("file:", "data:", "blob:")
        page.on("request", lambda sent: sent.url.startswith(local) or trouble.append(sent.url))
        page.goto(f"{path.absolute().as_uri()}#{address}")
        return KeypunchPage(page)

    yield open_page
    assert trouble == []
