import io
import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import cells as table_cells
from weather.tables import decode, read_table

COLUMNS = {
    "station": ("name",),
    "km": ("distance",),
    "time": (),
    "arrival": (),
    "speed_kmh": (),
    "latitude_deg": ("lat",),
    "elevation_m": ("height",),
    "air_c": (),
    "pressure_pa": (),
    "humidity_pct": (),
}
BERLIN = ZoneInfo("Europe/Berlin")
AFTERNOON = datetime(2026, 7, 20, 14, 30, tzinfo=UTC).timestamp()


def table(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_table(InputFile("t.csv", content), COLUMNS, **options)


def times(content, zone=UTC, **options):
    return table(content, **options).times("time", zone, "the.zone")[0].tolist()


def workbook(*sheets, formats=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cell, code in formats:
        sheet[cell].number_format = code
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(("北京西,Zürich", form) for form in ("utf-8", "utf-8-sig", "utf-16", "utf-32")),
        *(("北京西,Zürich", form) for form in ("utf-16-le", "utf-16-be")),
        *((name, "gbk") for name in ("北京西", "郑州", "武昌", "长沙", "漯河,郴州", "气温(℃)")),
        *((name, "cp932") for name in ("東京", "新大阪,名古屋", "さいたま", "高輪ゲートウェイ")),
        *((name, "cp1252") for name in ("King’s Cross", "“Nord”–Süd", "Béziers,Sète")),
        *((name, "cp1251") for name in ("Москва", "Тверь", "Уфа", "ОМСК,ТВЕРЬ", "Темп. (°С)")),
        *((name, "cp1252") for name in ("Zürich", "Málaga", "°C", "W/m²", "Växjö", "Sète à Nîmes")),
    ],
)
def test_one_name_is_enough_to_tell_the_encoding(text, encoding):
    whole = f"station,km\n{text},12\n"
    assert decode(whole.encode(encoding), "t.csv") == whole


@pytest.mark.parametrize(
    "content",
    [
        "station,km,lat\nA,0,39.5\nB,1225.5,30.25\n",
        "Station\tKM\tLatitude\r\nA\t0\t39.5\r\nB\t1225.5\t30.25\r\n",
        "station,km,lat\rA,0,39.5\rB,1225.5,30.25",
        "sep=;\nstation;km;lat\nA;0;39,5\nB;1225,5;30,25\n",
        "station;km;lat\nA;0;39,5\nB;1.225,5;30,25\n",
        "station;km;lat\nA;0;39,5\nB;1\xa0225,5;30,25\n",
        'station,km,lat\nA,0,39.5\nB,"1,225.5",30.25\n',
        'station,km,lat\nA,0,"39,5"\nB,"1225,5","30,25"\n',
        "Z35, south\n\n,,\n name , Distance [km],Lat (°),,\nA,0,39.5,,\n,,\nB,1225.5,30.25,\n",
        "station,distance,lat\n,m,deg\nA,0,39.5\nB,1225500,30.25\n",
        "station,km,lat\nA,0 km,39.5°\n# a, b\nstation,km,lat\nB,1225.5 km,30.25°\n",
        "station,km,lat\n-,-,-\nA,0,39.5\nB,1225.5,30.25\n",
        ",station,km,lat\n0,A,0,39.5\n1,B,1.2255E+03,+30.25\n",
        workbook(
            [["Notes"]],
            [["Z35"], [], ["Name", "km", "Lat"], ["A", 0, 39.5], ["B", 1225.5, "30,25"]],
        ),
    ],
    ids=lambda content: "xlsx" if isinstance(content, bytes) else None,
)
def test_every_layout_gives_the_same_cells(content):
    read = table(content)
    assert list(read.texts("station")) == ["A", "B"]
    assert read.numbers("km").tolist() == [0, 1225.5]
    assert read.numbers("latitude_deg").tolist() == [39.5, 30.25]
    assert read.warnings == []


@pytest.mark.parametrize(
    ("header", "cell", "column", "expected"),
    [
        ("Distance (mi)", "100", "km", 160.9344),
        ("distance_m", "1500", "km", 1.5),
        ("Miles", "10", "km", 16.09344),
        ("Speed (m/s)", "10", "speed_kmh", 36),
        ("speed_mph", "50", "speed_kmh", 80.4672),
        ("Speed km/h", "50", "speed_kmh", 50),
        ("speedKmh", "50", "speed_kmh", 50),
        ("Height [ft]", "1000", "elevation_m", 304.8),
        ("Air (°F)", "-40", "air_c", -40),
        ("Air °F", "212", "air_c", 100),
        ("air_k", "300", "air_c", 26.85),
        ("air（℃）", "−5", "air_c", -5),
        ("air_c", "50 °F", "air_c", 10),
        ("Pressure (hPa)", "1013.25", "pressure_pa", 101_325),
        ("pressure_kpa", "65", "pressure_pa", 65_000),
        ("Humidity %", "60%", "humidity_pct", 60),
    ],
)
def test_units_are_converted(header, cell, column, expected):
    assert table(f"station,{header}\nA,{cell}\n").numbers(column) == pytest.approx([expected])


def test_a_unit_that_is_assumed_is_reported():
    read = table("station,speed\nA,50\n")
    assert read.numbers("speed_kmh") == [50]
    assert read.warnings == ['t.csv: "speed" states no unit, and was read as km/h.']


def test_other_columns_settle_what_a_mark_means():
    assert table('km,lat\n"1,225",39.5\n').numbers("km") == [1225]
    assert table("km;lat\n1.225;39,5\n").numbers("km") == [1225]
    assert table("km;lat\n1,225;39,5\n").numbers("km") == [1.225]
    assert table("km,lat\n1.225,39.5\n").numbers("km") == [1.225]
    assert table(workbook([["km", "lat"], [1.225, "39,5"]])).numbers("km") == [1.225]


def test_empty_cells_and_codes_are_nan():
    read = table("station,km\nA,\nB,N/A\nC,-\nD,-999\nE\nF,1\n")
    assert np.isnan(read.numbers("km", 0, missing=[-999])).tolist() == [True] * 5 + [False]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("station,km\n", "no rows"),
        ("station,lat\nA,1\n", 'no column "km" (the header holds: station, lat)'),
        ("Title\n\nstation,km\n\nA,ten\n", 'line 5: km is "ten". Write a number'),
        ("station,km\nA,inf\n", "finite"),
        ("station,km\nA,-3\n", "0 or more"),
        ("station,km\nA,1.2.3\n", "Write a number"),
        ("station,km\nA,12 34\n", "Write a number"),
        ("station,km\nA,5 kg\n", "Write a number alone"),
        ("station,distance (furlongs)\nA,1\n", '"furlongs" is no unit of length'),
        ("station,distance (kg)\nA,1\n", '"kg" is no unit of length'),
        ('station,km\nA,"1,225"\n', "Write 1225 or 1.225"),
        ("station,km\nA,1,5\n", "line 2: there are more cells"),
        ("station,km,km\nA,1,2\n", "Remove or rename one"),
        ('station,km,lat\n"A,1,2\nB,2,3\n', "line 2: a quotation mark"),
        (b"\xd0\xcf\x11\xe0....", "Save it as .xlsx"),
        (b"PK\x03\x04....", "damaged workbook"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(InputError, match=f"^t.csv: .*{re.escape(message)}"):
        table(content).numbers("km", 0)


def test_notes_under_a_table_are_left_out_and_counted():
    read = table("station,km,lat\nA,1,2\nTotal,1,\n\nSource: the railway\n")
    assert list(read.texts("station")) == ["A"]
    assert "2, from line 3" in read.warnings[0]


def test_stray_bytes_and_old_line_ends_leave_the_text_whole():
    assert decode("北京西,Z".encode() + b"\xfcrich\0\rnext", "t") == "北京西,Zürich\nnext"


def test_a_table_past_the_limits_is_refused(monkeypatch):
    with pytest.raises(InputError, match="2,000,000 rows"):
        table("km\n" + "1\n" * table_cells.MOST_ROWS)
    packed = workbook([["km"], *[[1]] * 2000])
    monkeypatch.setattr(table_cells, "MOST_TABLE_BYTES", 2 * len(packed))
    with pytest.raises(InputError, match="Cut it down"):
        table(packed)


@pytest.mark.parametrize(
    "text",
    [
        "2026-07-20T14:30Z",
        "2026-07-20 22:30:00+08:00",
        "2026-07-20T09:30:00.000-0500",
        "2026-07-20 22:30 UTC+8",
        "2026/7/20 14:30",
        "2026-07-20 14.30",
        "20.07.2026 14:30",
        "20/07/26 14:30",
        "7/20/2026 2:30 PM",
        "7/20/2026 2:30:00\u202fp.m.",
        "20 Jul 2026 14:30",
        "20-Jul-26 14:30",
        "July 20th, 2026 at 2:30pm",
        "Mon, 20 Jul 2026 14:30:00 GMT",
        "2026年7月20日 14时30分",
        "2026/7/20 下午2:30",
        "20260720:1430",
        "20260720T143000Z",
        "202607201430",
        f"{AFTERNOON:.0f}",
        f"{AFTERNOON:.0f}000",
    ],
)
def test_spellings_of_a_time(text):
    assert times(f'time,km\n"{text}",1\n') == [AFTERNOON]


@pytest.mark.parametrize(
    "content",
    [
        "Date,Time\n20.07.2026,14:30\n20.07.2026,24:00\n",
        "Year,Month,Day,Hour,Minute\n2026,7,20,14,30\n2026,7,21,0,0\n",
        "date,km\n2026-07-20 14:30,1\n2026-07-21,2\n",
        "Time (UTC+8),km\n2026-07-20 22:30,1\n2026-07-21 08:00,2\n",
        workbook([["Time"], [datetime(2026, 7, 20, 14, 30)], [datetime(2026, 7, 21)]]),
        workbook(
            [
                ["Date", "Time"],
                [date(2026, 7, 20), time(14, 30)],
                [date(2026, 7, 20), timedelta(hours=24)],
            ]
        ),
    ],
    ids=range(6),
)
def test_dates_and_times_in_any_columns(content):
    assert times(content) == [AFTERNOON, AFTERNOON + 9.5 * 3600]


def test_a_date_alone_is_no_time_column():
    assert "time" not in table("station,date,arrival\nA,2026-07-20,11:49\n")


def test_day_and_month_are_never_guessed():
    content = "time\n03/04/2026 00:00\n"
    with pytest.raises(InputError, match=r"line 2: .*could be swapped.*set x\.day_first"):
        times(content, day_first_key="x.day_first")
    april, march = (datetime(2026, *day, tzinfo=UTC).timestamp() for day in ((4, 3), (3, 4)))
    assert times(content, day_first=True) == [april]
    assert times(content, day_first=False) == [march]
    assert times(content + "13/04/2026 00:00\n")[0] == april
    assert times(content.replace("time", "time (MM/DD/YYYY)")) == [march]
    with pytest.raises(InputError, match=r"line 4: .*with the day first"):
        times(content + "13/04/2026 00:00\n04/14/2026 00:00\n")


@pytest.mark.parametrize(
    ("text", "zone", "message"),
    [
        ("2026-07-20 14:30", None, "no time zone. Add an offset, or set the.zone"),
        ("2026-03-29 02:30", BERLIN, "does not exist in Europe/Berlin"),
        ("2026-02-30 14:30", UTC, "Write the date as"),
        ("2026-07-20 25:00", UTC, "past 24:00"),
        ("2026-07-20 14:30 CST", UTC, "no time of day"),
        ("14:30", UTC, "no date and time"),
        ("46223.6", UTC, "format the cells as dates"),
    ],
)
def test_faulty_times_are_named(text, zone, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        times(f"time\n{text}\n", zone)


@pytest.mark.parametrize("step_s", [600, 1800, 3600])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("day", [(3, 28), (10, 24)])
def test_clock_changes_keep_the_steps_even(day, order, step_s):
    start_s = datetime(2026, *day, 22, tzinfo=UTC).timestamp()
    expected = [start_s + step * step_s for step in range(30)][::order]
    rows = (f"{datetime.fromtimestamp(time_s, BERLIN):%Y-%m-%d %H:%M}" for time_s in expected)
    assert times("time\n" + "\n".join(rows), BERLIN) == expected


def test_a_repeated_hour_that_comes_once_is_reported():
    read = table("time\n2026-10-25 01:00\n2026-10-25 02:00\n2026-10-25 03:00\n")
    assert np.diff(read.times("time", BERLIN, "")[0]).tolist() == [3600, 7200]
    assert "line 3" in read.warnings[0]


def test_clocks_of_a_timetable():
    cells = ["4:54", "04:54:30", "11:49 PM", "12:05 am", "25:10", "1149", "--"]
    read = table("station,arrival\n" + "".join(f"A,{cell}\n" for cell in cells))
    expected = [294, 294.5, 1429, 5, 1510, 709, np.nan]
    np.testing.assert_array_equal(read.clocks("arrival") / 60, expected)


def test_a_workbook_s_percentages_are_read_as_shown():
    content = workbook([["humidity_pct"], [0.6], [55]], formats=[("A2", "0%"), ("A3", '0"%"')])
    assert table(content).numbers("humidity_pct") == pytest.approx([60, 55])


@given(
    st.lists(st.floats(-1e7, 1e7), min_size=1, max_size=8),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "gbk", "cp1251"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_numbers_survive_any_dialect(values, marks, encoding, newline):
    separator, mark = marks
    rows = [("km", "lat"), *((repr(value).replace(".", mark), f"1{mark}5") for value in values)]
    content = newline.join(map(separator.join, rows)).encode(encoding)
    assert table(content).numbers("km").tolist() == values


@given(
    st.datetimes(datetime(1970, 1, 2), datetime(2100, 1, 1)),
    st.integers(-48, 56),
    st.sampled_from(["%Y-%m-%dT%H:%M:%S%z", "%d.%m.%Y %H:%M:%S %z", "%b %d %Y %I:%M:%S %p %z"]),
)
def test_times_survive_any_spelling(wall, quarters, spelling):
    stamp = wall.replace(microsecond=0, tzinfo=timezone(timedelta(minutes=15 * quarters)))
    assert times(f"time\n{stamp:{spelling}}\n", None, day_first=True) == [stamp.timestamp()]


@given(
    st.lists(st.text('0123456789,;.:-/ "T+eZ\nJul°', max_size=20), max_size=4),
    st.binary(max_size=9),
)
def test_anything_is_read_or_refused_in_words(cells, tail):
    content = ("time,km\n" + ",".join(cells)).encode() + tail
    for read in (lambda: times(content), lambda: table(content).numbers("km")):
        try:
            assert len(read()) > 0
        except InputError as error:
            assert str(error).startswith("t.csv: ")
