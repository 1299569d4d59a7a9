"""Small invented tables, saved in the ways that people save them."""

import pickle
from datetime import datetime, time

import numpy as np
import pytest
import xlsxwriter
from openpyxl import Workbook

from properties import dimensions as dim
from properties.errors import InputError
from properties.tables import files, read_table

CLEAN = (
    "Time,Flow [kg/h],Temp [°C]\n"
    "2024-03-13 06:00,1800.5,20.5\n2024-03-13 18:00,3600,\n2024-03-14 00:00,7200,-1.25\n"
)
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
TIMES = np.array(["2024-03-13T06", "2024-03-13T18", "2024-03-14T00"], "datetime64[s]")


@pytest.fixture
def table(tmp_path):
    def saved(text, encoding="utf-8", **options):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode(encoding))
        return read_table(path, **options)

    return saved


def assert_clean(found):
    assert (found.times("time") == TIMES).all()
    assert found.numbers("FLOW", dim.MASS_FLOW) == pytest.approx([1800.5 / 3600, 1, 2])
    assert found.numbers("temp", dim.TEMPERATURE) == pytest.approx(
        [293.65, np.nan, 271.9], nan_ok=True
    )


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        GERMAN,
        GERMAN.replace("1800", "1.800").replace("3600", "3.600"),
        GERMAN.replace("1800", "1\u00a0800").replace("-1,25", "\u22121,25"),
        "sep=;\n" + GERMAN,
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",,\r\n\r\n"),
        CLEAN.replace("1800.5", '"1,800.5"').replace("7200", '"7,200"'),
        CLEAN.replace("3600,", "3.6 t/h,n/a"),
        CLEAN.replace("[", "(").replace("]", ")").replace("Time", "TIME"),
        CLEAN.replace("Flow [kg/h],Temp [°C]", "Flow,Temp\n,kg/h,°C"),
        CLEAN.replace("Flow [kg/h],Temp [°C]", "Flow in kg/h,Temp °C"),
        "Dryer 2, north line\nExported,2024-04-01\n\n" + CLEAN + "\nTotal,12600.5\nEnd of report\n",
        CLEAN.replace("2024-03-14", "Time,Flow [kg/h],Temp [°C]\n# new shift\n2024-03-14"),
    ],
)
def test_saved_forms_give_the_clean_result(table, text):
    assert_clean(table(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
def test_encodings(table, encoding):
    assert_clean(table(GERMAN, encoding))


@pytest.mark.parametrize(
    "spelling",
    [
        *("14.03.2024 00:00", "13.3.24 24:00", "3/14/2024 12:00 AM", "14/03/2024", "14-Mar-24"),
        *("March 14, 2024 12 am", "14. März 2024", "Thu, 14 Mar 2024 00:00:00", "20240314:0000"),
        *("2024/3/14 0:00", "2024-03-14T00:00:00.000+01:00", "45365", "1710374400", "2024031400"),
    ],
)
def test_date_spellings(table, spelling):
    assert table(f"when;x\n{spelling};1\n").times("when")[0] == TIMES[2]


def test_a_date_that_could_be_either_is_refused_until_something_settles_it(table):
    text = "day,x\n03/04/2024,1\n"
    with pytest.raises(InputError, match=r"row 2.*03/04/2024.*date_order"):
        table(text).times("day")
    assert str(table(text, date_order="mdy").times("day")[0]).startswith("2024-03-04")
    assert str(table(text + "13/04/2024,2\n").times("day")[0]).startswith("2024-04-03")
    assert str(table(text.replace("day", "day (MM/DD/YYYY)")).times("day")[0])[5:7] == "03"


def test_zones_are_put_on_standard_time(table):
    found = table("t,x\n2024-03-31T01:00+01:00,1\n2024-03-31T03:00+02:00,2\n").times("t")
    assert [str(moment)[11:13] for moment in found] == ["01", "02"]


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,500", 1500, 1.5), ("1.500", 1.5, 1500)])
def test_a_number_that_could_be_either_is_refused(table, cell, point, comma):
    text = f"a;b\n1;{cell}\n"
    with pytest.raises(InputError, match=r"row 2.*Set decimal"):
        table(text).numbers("b", dim.NUMBER)
    assert table(text, decimal="point").numbers("b", dim.NUMBER)[0] == point
    assert table(text, decimal=",").numbers("b", dim.NUMBER)[0] == comma


def test_one_column_with_decimal_commas(table):
    assert list(table("x\n1,5\n2,25\n").numbers("x", dim.NUMBER)) == [1.5, 2.25]


def test_units_are_never_guessed(table):
    found = table("T,dry,p [barg],cake [t/a]\n20,22,5,8000\n")
    for column, dimension in (("T", dim.TEMPERATURE), ("dry", dim.DRYNESS)):
        with pytest.raises(InputError, match="has no unit"):
            found.numbers(column, dimension)
    with pytest.raises(InputError, match="absolute"):
        found.numbers("p", dim.PRESSURE)
    assert found.numbers("dry", dim.DRYNESS, "%")[0] == pytest.approx(0.22)
    assert found.numbers("p", dim.PRESSURE, site_pressure=1e5)[0] == pytest.approx(6e5)
    assert found.numbers("cake", dim.MASS_FLOW, operating_time=8e6)[0] == pytest.approx(1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("1,2,3\n4,5,6\n", "no row of column names"),
        (CLEAN.replace("3600", "36o0.0.1"), r"row 3, column 'Flow \[kg/h\]'"),
        (CLEAN.replace("7200", "7200,5"), "row 4 has 4 cells"),
        (CLEAN.replace("Flow", "Flows"), "Did you mean 'Flows'"),
        (CLEAN.replace("Temp [°C]", "Flow [t/h]"), "could be"),
        (CLEAN.replace("kg/h", "kW"), "not a unit of mass flow"),
        (CLEAN.replace("3600", '"3600'), "row 3: a quotation mark"),
        ("PK\x03\x04 cut off", "not a sound xlsx"),
    ],
)
def test_faults_name_their_place(table, text, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        table(text).numbers("flow", dim.MASS_FLOW)


def test_rows_keep_their_numbers_and_a_total_is_reported(table):
    found = table("Title\n\nname,x\nfirst,1\n\nsecond,2\nTotal,3\n")
    assert (found.rows, found.words("Name")) == ((4, 6), ["first", "second"])
    assert found.notes == ["Left out as remarks or totals: 1 row(s) (7)."]


def test_the_size_limit(table, monkeypatch):
    monkeypatch.setattr(files, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="at most 2 rows"):
        table(CLEAN)


def test_a_workbook(tmp_path):
    book, path = Workbook(), tmp_path / "data.xlsx"
    book.active.append(["Read me first"])
    page = book.create_sheet("Data")
    page.append(["Dryer 2"])
    page.append(["Time", "Flow [kg/h]", "Temp (°C)", "Dryness [%]", "Clock"])
    page.append([datetime(2024, 3, 13, 6), 1800.5, "20,5", 0.22, time(6)])
    page.append(["13.03.2024 18:00", 3600, None, 23, "18:00"])
    page.append([datetime(2024, 3, 14), 7200, -1.25, "24 %", 0])
    page["D3"].number_format = "0.0%"
    book.save(path)
    assert_clean(read_table(path))
    assert read_table(path).numbers("dryness", dim.DRYNESS) == pytest.approx([0.22, 0.23, 0.24])
    book.copy_worksheet(page)
    book.save(path)
    with pytest.raises(InputError, match="Name one with 'sheet'"):
        read_table(path)
    assert_clean(read_table(path, sheet="data"))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", None, ": the file is empty."),
        ('Time,Flow [kg/h]\n2024-03-13,"1\n2024-03-14,2\n', 2, ": row 2: a quotation mark"),
        (CLEAN + "2024-03-15 00:00,1,2,3\n", 5, ": row 5 has 4 cells"),
        (CLEAN.replace("Flow", "Feed"), None, ": there is no column 'Flow'."),
        (CLEAN.replace("kg/h", "m"), None, ", column 'Flow [m]': in 'm',"),
        (CLEAN.replace("3600", "much"), 3, ", row 3, column 'Flow [kg/h]': 'much' is not"),
        (CLEAN.replace("03-14", "13-14"), 4, ", row 4, column 'Time': '2024-13-14 00:00' is not"),
    ],
)
def test_a_fault_carries_its_file_and_line(table, tmp_path, text, line, words):
    with pytest.raises(InputError) as refused:
        data = table(text)
        data.numbers("Flow", dim.MASS_FLOW), data.times("Time")
    path = str(tmp_path / "data.csv")
    for error, lead in ((refused.value, ""), (refused.value.at("log"), "log: ")):
        (fault,) = pickle.loads(pickle.dumps(error)).faults
        assert (fault.file, fault.line) == (path, line)
        assert fault.fix and fault.startswith(lead + path + words)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("20.5", "20.5,start"),
        CLEAN.replace("\n", ",,\n").replace("20.5,", "20.5,7"),
        GERMAN.replace("20,5", "20,5;7"),
        CLEAN.replace("[°C]", '[°C],"Fan, kW"\n,kg/h,degC,MW'),
        CLEAN.replace("[°C]", "[°C],Note,Note").replace("20.5", "20.5,a,b"),
        CLEAN.replace("[°C]", "[°C],2023"),
    ],
)
def test_a_column_that_nothing_uses_refuses_no_file(table, text):
    assert_clean(table(text))


def test_a_split_cell_is_not_taken_for_a_remark(table):
    with pytest.raises(InputError, match="row 3 has 4 cells"):
        table("a,b,note\n1,2,ok\n1,5,2,ok\n")


def test_a_second_unit_refuses_its_own_column(table):
    with pytest.raises(InputError, match="second unit, 't/h'"):
        table(CLEAN.replace("[°C]", "[°C]\n,t/h,°C")).numbers("flow", dim.MASS_FLOW)


def test_all_cells_that_are_no_numbers_are_named_at_once(table):
    with pytest.raises(InputError, match=r"row 3.*'much' is not.*1 more row\(s\): 4"):
        table(CLEAN.replace("3600", "much").replace("7200", "more")).as_written("flow")


@pytest.mark.parametrize("writer", ["xlsxwriter", "openpyxl"])
def test_a_formula_that_was_never_calculated_is_named(tmp_path, writer):
    path, rows = tmp_path / "data.xlsx", [["a", "b", "c"], [1, "=A2+1"], [2, "=A3+1"]]
    if writer == "openpyxl":
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    else:
        with xlsxwriter.Workbook(path) as book:
            page = book.add_worksheet()
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)
            page.write_formula("C2", "=A2-1", None, 0)
            page.write_formula("C3", "=A3-1", None, 1)
        assert list(read_table(path).numbers("c", dim.NUMBER)) == [0, 1]
    assert list(read_table(path).numbers("a", dim.NUMBER)) == [1, 2]
    with pytest.raises(InputError, match=r"row 2, column 'b'.*'=A2\+1' was never calculated"):
        read_table(path).numbers("b", dim.NUMBER)
