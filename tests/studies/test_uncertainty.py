from math import log, pi, sin, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from flowsheet import Flowsheet
from flowsheet.studies import uncertainty
from properties import Sludge, dimensions
from properties.errors import InfeasibleError, InputError
from tests.cli.commands import ROOT, command, strict_json
from units import Inlet, Outlet, Output, Parameter, SludgeFeed, Unit

Z95 = NormalDist().inv_cdf(0.95)


class Ishigami(Unit):
    inlet = Inlet(Sludge)
    out = Outlet(Sludge)
    x1 = Parameter(dimensions.NUMBER, "First input", default=0)
    x2 = Parameter(dimensions.NUMBER, "Second input", default=0)
    x3 = Parameter(dimensions.NUMBER, "Third input", default=0)
    y = Output(dimensions.NUMBER, "Ishigami's function, with a = 7 and b = 0.1")

    def run(self, state):
        if state.x1 > 4:
            raise InfeasibleError("x1 is above 4.")
        y = sin(state.x1) * (1 + 0.1 * state.x3**4) + 7 * sin(state.x2) ** 2
        return {"out": state.inlet, "y": y}


def study(vary, samples=256, **options):
    plant = Flowsheet()
    plant.connect(SludgeFeed("cake", flow="1 t/h", dryness="20 %").out, Ishigami("f").inlet)
    return uncertainty(plant, vary, samples=samples, workers=1, **options)


def codes(result):
    return {warning.code for warning in result.warnings}


def test_sobol_indices_match_ishigamis_closed_form():
    vary = dict.fromkeys(("f.x1", "f.x2", "f.x3"), f"uniform({-pi}, {pi})")
    result = study(vary, 1024, get=["f.y", "cake.flow"], indices=True)
    v1, v2, v13 = (1 + 0.1 * pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * pi**8 * 8 / 225
    variance = v1 + v2 + v13
    assert result.deviations["f.y"].m[0] == pytest.approx(sqrt(variance), rel=0.02)
    for name, parts in {"first_order": [v1, v2, 0], "total": [v1 + v13, v2, v13]}.items():
        miss = abs(result.indices[name].m[:3] - np.array(parts) / variance)
        assert (miss < 0.03).all()
        assert (miss < result.indices[f"{name}_error"].m[:3]).all()
        assert (result.indices[f"{name}_error"].m[:3] < 0.15).all()
        assert np.isnan(result.indices[name].m[3:]).all()  # a constant has no variance to share


@pytest.mark.parametrize(
    ("typed", "mean", "deviation", "p95"),
    [
        ("normal(2 t/h, 200 kg/h)", 2000, 200, 2000 + 200 * Z95),
        ("normal(2 t/h, 10 %)", 2000, 200, 2000 + 200 * Z95),
        (
            "lognormal(2 t/h, 0.5 t/h)",
            2000,
            500,
            2000 / sqrt(1.0625) * np.exp(Z95 * sqrt(log(1.0625))),
        ),
        ("uniform(2,3 t/h)", 2500, 1000 / sqrt(12), 2950),
        ("triangular(1; 1,5; 3 t/h)", 5500 / 3, 1000 * sqrt(3.25 / 18), 3000 - 1000 * sqrt(0.15)),
    ],
)
def test_distributions_match_their_closed_forms(typed, mean, deviation, p95):
    result = study({"cake.flow": typed}, get="cake.out.flow", limits=f"cake.flow <= {p95} kg/h")
    found = dict(
        zip(
            result.statistics["statistic"],
            result.statistics["cake.out.flow"].m_as("kg/h"),
            strict=True,
        )
    )
    assert found["mean"] == pytest.approx(mean, rel=0.003)
    assert found["P95"] == pytest.approx(p95, rel=0.015)
    assert result.deviations["cake.out.flow"].m_as("kg/h")[0] == pytest.approx(deviation, rel=0.03)
    assert result.limits["missed"].m[0] == pytest.approx(5, abs=0.4)
    assert result.warnings == ()


@pytest.mark.parametrize("step", ["5 K", "5 °C", "9 °F"])
def test_a_deviation_of_temperature_is_a_step(step):
    result = study({"cake.temperature": f"normal(40 °C, {step})"}, get="cake.out.temperature")
    assert result.deviations.rows()[0][0] == pytest.approx(5, rel=0.02)
    assert result.deviations.rows("us")[0][0] == pytest.approx(9, rel=0.02)


def test_bounds_cut_a_distribution_off_and_say_so():
    result = study({"cake.flow": "normal(1 t/h, 1 t/h)"}, get="cake.out.flow")
    lost = NormalDist().cdf(-1)
    assert result.distributions["cut_off"].m[0] == pytest.approx(100 * lost)
    mean = 1 + NormalDist().pdf(1) / (1 - lost)
    assert result.statistics["cake.out.flow"].m_as("t/h")[0] == pytest.approx(mean, rel=0.005)
    assert (codes(result), result.failed_samples) == ({"truncated"}, 0)


def test_failed_samples_are_counted_and_bracket_the_chance():
    result = study({"f.x1": "uniform(1, 5)"}, get="f.y", limits="f.y >= 0", indices=True)
    assert result.failed_samples == 64
    assert codes(result) == {"failed_points", "biased_statistics", "biased_indices"}
    _, missed, at_worst, low, high = result.limits.rows()[0]
    assert missed == pytest.approx(100 * (4 - pi) / 3, abs=0.6)
    assert at_worst == pytest.approx(100 * (5 - pi) / 4, abs=0.5)
    assert low < 100 * (4 - pi) / 4 < at_worst < high


def test_a_limit_on_an_input_leaves_the_usual_results():
    result = study({"f.x1": "uniform(0, 1)"}, 8, limits="f.x1 <= 0.5")
    assert result.limits["missed"].m[0] == 50
    assert "plant.heat" in result.statistics.columns


def test_the_seed_decides_everything():
    first, again, other = (
        study({"f.x1": "normal(0, 1)"}, 20, get="f.y", indices=True, seed=seed).to_dict()
        for seed in (0, 0, 1)
    )
    assert first == again
    assert first["table"] != other["table"]


@pytest.mark.parametrize(
    ("typed", "options", "message"),
    [
        ("20 %", {}, "not a distribution"),
        ("normel(20 %, 1 %)", {}, "Did you mean 'normal'"),
        ("normal(20 %)", {}, "MEAN, DEVIATION"),
        ("normal(20 %, 1)", {}, "has no unit"),
        ("normal(20 %, -1 %)", {}, "above 0"),
        ("uniform(30 %, 20 %)", {}, "must rise"),
        ("uniform(30 %, 120 %)", {}, "out of range"),
        ("uniform(20, 30 %)", {"limits": "f.y = 3"}, "not a limit"),
        ("uniform(20, 30 %)", {"samples": 10**9}, "limit is 10,000,000"),
        ("uniform(20, 30 %)", {"percentiles": [100]}, "between 0 and 100"),
    ],
)
def test_bad_input_is_refused(typed, options, message):
    with pytest.raises(InputError, match=message):
        study({"cake.dryness": typed}, **options)


def test_the_command_on_a_plant_with_a_linear_answer():
    # Evaporation is 2500 kg/h × (1 - dryness / 90 %), and passes 1875 kg/h below 22.5 %DS.
    arguments = ["uncertainty", ROOT / "examples/paddle_line.toml", "--samples", 32]
    arguments += ["--vary", "cake.dryness=uniform(20, 30 %)", "--workers", 1]
    arguments += ["--limit", "dryer.evaporation<=1875 kg/h"]
    arguments += ["--limit", "dryer.product.dryness>=90 %"]
    assert strict_json(command(*arguments, "--json"))["limits"]["missed"]["values"] == [25, 0]
