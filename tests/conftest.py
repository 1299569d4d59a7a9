import gc
import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.samples import sample_size

ROOT = Path(__file__).resolve().parents[1]

# Without bytecode on disk, each process that a test starts would compile the whole product anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Tests fill every core, so more threads for small matrices would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With millions of objects alive, the usual threshold has them looked at far too often.
gc.set_threshold(50_000)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=sample_size(25, 60),
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("unshrunk", settings.get_profile("seeded"), phases=[Phase.generate])
settings.load_profile("seeded")


def pytest_sessionstart(session):
    if worker := getattr(session.config, "workerinput", None):
        from tests.kernels import compile_share

        compile_share(int(worker["workerid"].removeprefix("gw")), worker["workercount"])


def pytest_collection_finish():
    gc.freeze()  # the modules and the tests stay to the end


@pytest.fixture
def no_shrinking():
    """For a property that is meant to fail, where nobody reads the smallest example."""
    settings.load_profile("unshrunk")
    yield
    settings.load_profile("seeded")


@pytest.fixture
def one_core(monkeypatch):
    """Studies then start no processes unasked, which gain nothing while tests fill every core."""
    monkeypatch.setattr("flowsheet.studies.common.runner.pools.cores", lambda: 1)


@pytest.fixture(autouse=True)
def terminal_width(monkeypatch):
    """Tables fold to the terminal, which differs between machines and under xdist."""
    monkeypatch.setenv("COLUMNS", "100")


@pytest.fixture(scope="session")
def shared():
    """Third parties' files, which may lie beside the checkout but are never part of it."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("no reference files beside the checkout")
    return folder


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        stop = pytest.fail if os.environ.get("FLOWSHEET_REQUIRE_BROWSER") else pytest.skip
        stop("chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)
