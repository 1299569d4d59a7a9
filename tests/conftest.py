from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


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
