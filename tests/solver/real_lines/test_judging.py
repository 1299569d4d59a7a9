"""The random lines hide their answers, and their judge can tell a wrong one."""

from dataclasses import replace

from tests.solver.real_lines import family_of, line_of, refuse
from tests.solver.real_lines.judging import TOLERANCE, miss

SEED = next(seed for seed in range(100) if family_of(seed) == "convective")


def test_a_line_keeps_no_guess_and_comes_back_whole_from_the_cache(tmp_path):
    line, kept = line_of(SEED), line_of(SEED, tmp_path)
    assert (kept.targets, kept.drawn) == (line.targets, line.drawn)
    for owner, name in (vary.split(".") for vary in kept.drawn):
        assert name not in kept.plant.units[owner].given()
    assert miss(kept, kept.rated(kept.drawn).solve()) < 1e-9


def test_a_size_that_is_slightly_off_is_wrong():
    line = line_of(SEED)
    off = line.rated({vary: 1.001 * value for vary, value in line.drawn.items()})
    assert miss(line, off.solve()) > TOLERANCE


def test_a_result_is_no_refusal():
    line = line_of(SEED)
    [spec, *_] = line.plant.specifications
    to = line.rated(line.drawn).solve()[spec.address]
    within_reach = replace(line, beyond=line.beyond | {"address": spec.address, "to": to})
    assert refuse(within_reach).verdict == "wrong"
