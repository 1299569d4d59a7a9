"""The window of dates and the uncertainties that go with a log, which is synthetic."""

from datetime import date, timedelta

import pytest

from flowsheet import InputError
from flowsheet.studies import audit
from flowsheet.studies.common.logs.window import read_window
from properties.tables import read_table
from properties.tables.timeline import read_timeline
from tests.studies.years import line


def rows_in(tmp_path, start, end, form="%F 12:00"):
    days = (date(2023, 1, 1) + timedelta(n) for n in range(120))
    (tmp_path / "log.csv").write_text("time,x\n" + "".join(f"{d:{form}},1\n" for d in days))
    table = read_table(tmp_path / "log.csv")
    return read_window(start, end, None).holds(table, read_timeline(table))[0].sum()


def test_a_month_stands_for_all_its_days(tmp_path):
    assert rows_in(tmp_path, "2023-02", "2023-03") == 28 + 31


def test_a_window_without_a_year_needs_a_log_without_one(tmp_path):
    assert rows_in(tmp_path, "01.04. 00:00", None, "%d.%m. 12:00") == 30
    with pytest.raises(InputError, match="names no year"):
        rows_in(tmp_path, "01.04. 00:00", None)


def test_an_interval_is_not_taken_for_its_start(tmp_path):
    with pytest.raises(InputError, match="is an interval"):
        rows_in(tmp_path, "2023-02-01 - 2023-02-05", None)


def test_a_point_that_may_mark_thousands_in_an_uncertainty_warns(tmp_path):
    (tmp_path / "log.csv").write_text("Feed [kg/h],Product [%]\n3600,90\n")
    mapping = {"columns": {"Feed": {"address": "cake.flow", "uncertainty": "1.000 kg/h"}}}
    constants = {"dryer.product.flow": "900 ± 1.500 kg/h"}
    found = audit(line(), tmp_path / "log.csv", mapping, constants=constants)
    said = " ".join(warning.message for warning in found.warnings)
    assert "not as 1000" in said and "not as 1500" in said
