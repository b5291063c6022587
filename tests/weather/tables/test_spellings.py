"""Code pages, dates that are not written out, and headers that the user names."""

from datetime import UTC, datetime

import pytest

from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import read_table
from weather.tables.text import checked_encoding

COLUMNS = {"time": (), "station": (), "speed_kmh": ("v",)}


def table(text, encoding="utf-8", stated=None, **options):
    return read_table(InputFile("t", text.encode(encoding), stated), COLUMNS, **options)


def stamps(read):
    return [f"{datetime.fromtimestamp(s, UTC):%F %T}" for s in read.times("time", UTC, "")[0]]


def test_a_code_page_is_guessed_aloud_or_named():
    text = "station,v\nŁódź,1\n"
    (warning,) = table(text, "cp1250", encoding_key="route.encoding").warnings
    assert '"£ódŸ"' in warning and "route.encoding" in warning
    for read in (table(text, "cp1250", "cp1250"), table(text, stated="cp1250")):
        assert (read.texts("station"), read.warnings) == (["Łódź"], [])


@pytest.mark.parametrize("name", ["polish", "hex", "utf-16", "unicode_escape", "idna", "\0"])
def test_only_code_pages_can_be_named(name):
    with pytest.raises(ValueError, match="no code page"):
        checked_encoding(name)


@pytest.mark.parametrize(
    "text",
    [
        "time,v\n03.07.2026 23:00,1\n04.07.2026 00:00,1\n",
        "time,v\n46206.95833,1\n46207,1\n",
        "time;v\n46206,9583;1\n46207;1\n",
        "date,time,v\n46206,23:00,1\n46207,00:00,1\n",
        "date,time,v\n46206,0.958333333,1\n46207,0,1\n",
        "date,v\n46206.958333,1\n46207,1\n",
        ",v\n2026-07-03 23:00:00+00:00,1\n2026-07-04 00:00:00+00:00,1\n",
    ],
)
def test_dotted_serial_and_unnamed_times(text):
    read = table(text)
    assert stamps(read) == ["2026-07-03 23:00:00", "2026-07-04 00:00:00"]
    assert bool(read.warnings) == ("46206" in text)


def test_dotted_dates_can_still_have_the_month_first():
    assert stamps(table("time,v\n07.03.2026 10:00,1\n", day_first=False))[0] < "2026-07-04"
    assert stamps(table("time,v\n07.03.2026 10:00,1\n07.13.2026 10:00,1\n"))[0] > "2026-07-03"


def test_seconds_of_the_day_are_no_day_numbers():
    with pytest.raises(InputError, match="no date and time"):
        stamps(table("time,v\n36000.5,1\n36001,1\n"))


def test_a_header_too_far_down_is_named():
    assert len(table("note\n" * 100 + "station,v\nA,1\n")) == 1
    with pytest.raises(InputError, match="line 102: the header has over 100 rows above"):
        table("note\n" * 101 + "station,v\nA,1\n")


@pytest.mark.parametrize(
    ("header", "named"), [("GPS", "gps (m/s)"), ("GPS [m/s]", "GPS"), ("gps_m_s", "gps_m_s")]
)
def test_the_user_names_a_header_and_its_unit(header, named):
    read = table(f"station,speed_kmh,{header}\nA,1,10\n", named={"speed_kmh": named})
    assert read.numbers("speed_kmh") == pytest.approx([36])


def test_a_named_header_must_be_there():
    with pytest.raises(InputError, match=r'no header "GSP" for speed_kmh\. Check key'):
        table("station,GPS\nA,1\n", named={"speed_kmh": "GSP"}, named_key="key")
