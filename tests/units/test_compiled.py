"""Kernels see the same properties as Python does, and never run stale machine code."""

import os
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest
from numba.core import event
from numba.core.errors import TypingError
from pytest import approx

from properties import dry_gas, sludge, water
from units.framework.compiled import formula, kernel
from units.framework.compiled.fingerprint import fingerprint
from units.framework.compiling import compiling
from units.framework.sections import default_sludge


@kernel
def properties_at(material, temperature, pressure, x):
    liquid = min(temperature, 620.0)
    return (
        water.saturation_pressure(liquid),
        water.saturation_temperature(pressure),
        water.liquid_enthalpy(liquid) + 1e6,  # away from zero, for a relative comparison
        water.latent_heat(liquid),
        sludge.enthalpy(material, x, liquid) + 1e7,
        sludge.sensible_temperature(material, 1.0, x, 1e5),
        sludge.water_activity(material, x),
        dry_gas.enthalpy(0.75, 0.2, 0.05, temperature),
        water.vapour_enthalpy(temperature, pressure),
        water.enthalpy(temperature, pressure),
    )


def test_compiled_properties_equal_the_python_ones():
    random, material = np.random.default_rng(97), default_sludge()
    for _ in range(2000):
        temperature = 235.0 * 6.2 ** random.random()
        point = material, temperature, 700.0 * 3500.0 ** random.random(), 5 * random.random()
        compiled, plain = properties_at(*point), properties_at.__wrapped__(*point)
        assert compiled[:-2] == approx(plain[:-2], rel=1e-9), point
        # Off the saturation line the tables have two dimensions, and are coarser.
        assert compiled[-2:] == approx(plain[-2:], abs=2.0), point


LAW = """
import numpy as np
SCALE = 2.0
TABLE = np.array([1.0, 5.0])
def inner(x, shift=3.0):
    return x * TABLE[1] + shift
def law(x):
    return SCALE * inner(x) + 7.0
"""


def version(source, stand_in=None):
    laws = ModuleType("laws")
    exec(source, vars(laws))
    model = {"__name__": "model", "laws": laws}
    exec("def solve(x): return laws.law(x)", model)
    return fingerprint(model["solve"], {laws.inner: stand_in} if stand_in else {})


@pytest.mark.parametrize(
    ("old", "new"),
    [("2.0", "2.5"), ("5.0", "5.5"), ("3.0", "3.5"), ("7.0", "7.5"), ("+ shift", "- shift")],
)
def test_any_edit_that_a_kernel_can_reach_renames_its_cache(old, new):
    assert version(LAW.replace(old, new)) != version(LAW)


def test_moving_a_formula_to_another_module_renames_the_cache():
    """The old machine code would import the old module, which may be gone."""
    assert version("__name__ = 'moved'" + LAW) != version(LAW)


def test_a_stand_in_counts_and_a_comment_does_not():
    assert version(LAW, lambda x: x) != version(LAW, lambda x: -x)
    assert version("# a remark\n" + LAW + "UNUSED = 1") == version(LAW)


MODEL = """
from units.framework.compiled import formula, kernel
import law

formula(law.rate)

@kernel
def solve(x):
    return law.rate(x)

print(solve(2.0))
"""


def test_it_compiles_once_says_so_and_compiles_again_after_an_edit_elsewhere(tmp_path):
    (tmp_path / "model.py").write_text(MODEL)
    cache = tmp_path / "cache"
    root = str(Path(__file__).parents[2])
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": root}

    def run(factor):
        (tmp_path / "law.py").write_text(f"def rate(x):\n    return {factor} * x\n")
        command = [sys.executable, "-B", str(tmp_path / "model.py")]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        return float(done.stdout), done.stderr.count("Compiling the dryer model")

    assert [run(3), run(3), run(4)] == [(6, 1), (6, 0), (8, 1)]
    assert len(list(cache.rglob("*.nbi"))) == 1, "the old version stayed on disk"


def doubled(x):
    return 2.0 * x


@formula
def twice(x):
    return x + x


def redoubled(x):
    return 2.0 * twice(x)


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_a_damaged_cache_file_heals(tmp_path, monkeypatch, ending):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    def compiles():
        with event.install_recorder("numba:compile") as recorder:
            assert kernel(doubled)(2.0) == 4.0
        return bool(recorder.buffer)

    assert compiles()
    (file,) = tmp_path.rglob(f"*.{ending}")
    sound = file.read_bytes()
    half = sound[: len(sound) // 2]
    for damaged in (b"", half, half.ljust(len(sound), b"\0"), b"cgone\nname\n."):
        file.write_bytes(damaged)
        assert (compiles(), compiles()) == (True, False)


def test_compiling_is_set_until_the_kernel_is_compiled_and_not_for_a_load(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    seen = []

    class Witness(event.Listener):
        def on_start(self, started):
            seen.append(compiling.is_set())

        on_end = on_start

    with event.install_listener("numba:run_pass", Witness()):
        assert kernel(redoubled)(2.0) == 8.0
        assert set(seen) == {True}
        assert not compiling.is_set()
        with pytest.raises(TypingError):
            kernel(redoubled)("two")
        assert not compiling.is_set()
    monkeypatch.delattr("units.framework.compiled.decorators.compiling")
    assert kernel(redoubled)(2.0) == 8.0
