import pytest

from tests.cli.commands import python
from tests.plants import CASES

# pint imports `scipy` itself, which is light: its weight is in the sub-packages.
SCIPY = ("linalg", "sparse", "special", "optimize", "integrate", "interpolate", "stats")
HEAVY = {"numba", "pandas", "matplotlib", "CoolProp", *(f"scipy.{part}" for part in SCIPY)}


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {*HEAVY, "scipy", "numpy", "pint", "networkx"}),
        (["run", CASES / "contact_backmix.toml"], HEAVY),
        (["run", CASES / "air_loop.toml", "--json"], HEAVY),
    ],
)
def test_heavy_libraries_stay_unloaded(tmp_path, arguments, unwanted):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr)); "
        "from flowsheet.cli import main; main()"
    )
    status, _, err = python("-c", script, *arguments, folder=tmp_path)
    loaded = set(err.split())
    assert status == 0, err
    assert "flowsheet.cli.run" in loaded
    assert sorted(loaded & unwanted) == []


@pytest.mark.parametrize("name", ["units", "properties"])
def test_a_users_module_that_shadows_ours_is_named(tmp_path, name):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('it must not even run')")
    imported = python("-c", "import flowsheet", folder=tmp_path)
    started = python("-m", "flowsheet", "--help", folder=tmp_path)
    assert "ImportError" in imported.err
    assert started.status == 2
    assert "Traceback" not in started.err
    for outcome in (imported, started):
        assert f"{name}.py first, which shadows it. Rename" in outcome.err


def test_an_ascii_terminal_gets_the_units_spelt_out(tmp_path):
    arguments = "-m", "flowsheet", "run", CASES / "contact_backmix.toml"
    status, out, _ = python(*arguments, folder=tmp_path, PYTHONIOENCODING="ascii")
    assert status == 0
    assert "100 degC" in out
