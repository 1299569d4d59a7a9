"""Logs as plants keep them, the mapping, and the command. All data are synthetic."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from flowsheet.studies.common.logs.means import reduce_log
from flowsheet.studies.common.logs.readings import read_log
from flowsheet.studies.common.logs.window import Window
from properties.errors import InputError
from properties.tables import read_table
from tests.cli.commands import ROOT, command, strict_json
from tests.studies.test_audit_meters import solved

CASE = ROOT / "examples" / "paddle_line.toml"
FEED, STEAM, DRYNESS = "cake.flow [kg/s]", "dryer.steam_flow [kg/s]", "cake.dryness [%DS]"
COUNTER = {"FQ": {"address": "cake.flow", "totaliser": True}}


def write(path, columns, hours=None):
    cells = list(zip(*columns.values(), strict=True))
    lines = [",".join(["time", *columns])]
    for hour, row in zip(hours or range(len(cells)), cells, strict=True):
        lines.append(",".join(map(str, [datetime(2024, 3, 14) + timedelta(hours=hour), *row])))
    path.write_text("\n".join(lines))
    return path


@pytest.fixture
def reduce(tmp_path):
    def run(columns, hours=None, mapping=None):
        table, plant = read_table(write(tmp_path / "log.csv", columns, hours)), solved()[0]
        found = reduce_log(read_log(table, {"columns": mapping or {}}, plant, {}, Window()), plant)
        assert found.used + sum(o.seconds for o in found.omissions) == found.logged
        lost = {o.cause: (o.events, o.seconds / 3600) for o in found.omissions}
        return [mean.value for mean in found.means], lost

    return run


def test_irregular_steps_count_by_their_length(reduce):
    assert reduce({FEED: [1, 1, 3]}, [0, 3, 4]) == ([(3 * 1 + 1 * 2) / 4], {})


def test_rows_out_of_order_or_repeated(reduce):
    assert reduce({FEED: [3, 1, 1, 1]}, [4, 3, 3, 0]) == ([1.25], {"repeated time": (1, 0)})


def test_gaps_and_stops_are_left_out(reduce):
    columns = {FEED: [1, 1, 1, 0, 0, 1, 1, 1, 1], STEAM: [2, 2, 2, 0.5, 0.5, 2, 2, 2, 2]}
    means, lost = reduce(columns, [0, 1, 2, 3, 4, 5, 6, 30, 31])
    assert (means, lost) == ([1, 2], {"gap in the log": (1, 24), "stop": (1, 3)})


def test_only_the_overlap_is_used(reduce):
    means, lost = reduce({FEED: [1, 1, 2, 2, 2], STEAM: ["", "n/a", 3, 3, 3]})
    assert (means, lost) == ([2, 3], {"missing": (1, 2)})


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [(STEAM, 2, 9999), (STEAM, 2, -5), (DRYNESS, 20, 120), ("cake.temperature [°C]", 15, -9999)],
)
def test_impossible_readings(reduce, heading, good, bad):
    clean, _ = reduce({FEED: [1] * 20, heading: [good] * 20})
    means, lost = reduce({FEED: [1] * 20, heading: [good] * 9 + [bad] + [good] * 10})
    assert (means, lost) == (pytest.approx(clean), {"impossible": (1, 2)})


def test_a_frozen_meter(reduce):
    steam = (2 + 0.01 * np.sin(np.arange(50))).tolist()
    steam[20:35] = [3.0] * 15
    _, lost = reduce({FEED: [1] * 50, STEAM: steam})
    assert lost == {"frozen": (1, 14)}


def test_totaliser_with_rollover_and_reset(reduce):
    counts = {"FQ [t]": [92.0, 95.6, 99.2, 2.8, 6.4, 1.0, 4.6]}
    means, lost = reduce(counts, mapping={"FQ": COUNTER["FQ"] | {"rollover": 100}})
    assert (means, lost) == (pytest.approx([1]), {"rollover, bridged": (1, 0), "reset": (1, 1)})
    assert reduce(counts, mapping=COUNTER) == (pytest.approx([1]), {"reset": (2, 2)})


def test_a_coarse_totaliser_is_no_stop(reduce):
    minutes = range(601)
    counts = {"FQ [t]": [int(2.5 * minute / 60) for minute in minutes]}
    means, _ = reduce(counts, [minute / 60 for minute in minutes], COUNTER)
    assert means == pytest.approx([2.5 / 3.6], rel=0.005)


def test_daily_samples_are_weighted_by_flow(reduce):
    hours = [*range(49), 11.5, 36.5]
    counts = [3.6 * min(h, 24) + 7.2 * max(h - 24, 0) for h in range(49)]
    columns = {"FQ [t]": [*counts, "", ""], DRYNESS: [""] * 49 + [20, 26]}
    assert reduce(columns, hours, COUNTER) == (pytest.approx([1.5, 0.24]), {})


def test_meters_that_never_overlap(reduce):
    with pytest.raises(InputError, match=r"at no time.*missing in 'dryer\.steam_flow'"):
        reduce({FEED: [1, 1, "", ""], STEAM: ["", "", 2, 2]})


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"address": "cake.flw"}, "Did you mean 'cake.flow'"),
        ({"address": "cake.flow", "totalizer": True}, "Did you mean 'totaliser'"),
        ({"address": "cake.flow", "unit": "kg/h"}, "the log says 't/h'"),
        ({"address": "cake.flow", "uncertainty": 2}, "has no unit"),
        ({"address": "cake.flow", "uncertainty": "0 %"}, "no meter is exact"),
        ({"address": "cake.dryness", "uncertainty": "2 %"}, "2 % of reading"),
        ({"address": "cake.dryness", "totaliser": True}, "counts a flow"),
        ({"address": "cake.flow", "totaliser": True}, "not a unit of mass"),
    ],
)
def test_a_wrong_mapping_is_refused(reduce, entry, message):
    with pytest.raises(InputError, match=message):
        reduce({"FT [t/h]": [1, 2]}, mapping={"FT": entry})


def test_the_command(tmp_path):
    columns = {"FT": [2.5, 2.5], DRYNESS: [22, 22], "split.rest.dryness [%DS]": [90, 90]}
    log = write(tmp_path / "log.csv", columns | {"dryer.duty [kW]": [1700, 1700]})
    mapping = tmp_path / "map.toml"
    mapping.write_text('format = 1\n[columns.FT]\naddress = "cake.flow"\nunit = "t/h"\n')
    arguments = ("audit", CASE, log, "--mapping", mapping)
    found = strict_json(command(*arguments, "--json", "--out", tmp_path / "meters.csv"))
    assert found["key_figures"]["plant.specific_heat"]["value"] == pytest.approx(900)
    assert "cake.flow,FT" in (tmp_path / "meters.csv").read_text(encoding="utf-8")
    assert "1393 ± " in command(*arguments, "--units", "us").out  # 900 kWh/t in Btu/lb
    assert command(*arguments, "--out", log).status == 2
    assert "is not a limit" in command(*arguments, "--guarantee", "850").err
    mapping.write_text("format = 2\n")
    assert "format 2" in command(*arguments).err
