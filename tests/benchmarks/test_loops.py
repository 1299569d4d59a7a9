import pytest

from tests.benchmarks import ours
from tests.benchmarks.loops import CASES


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_benchmark_cases_meet_their_closed_forms(case):
    assert ours.error(case) < 1e-8
