"""Timetables that can be read, but not as their author meant."""

import io

import pytest
from openpyxl import Workbook

from simcore.errors import InputError


def stops(leaving="08:00", arriving="10:00", note="", more=("", "", "")):
    return (
        f"station,km,lat,lon,arrival{note},departure{note}{more[0]}\n"
        f"A,0,0,10,,{leaving}{more[1]}\nB,112,0,11,{arriving},{more[2]}\n"
    )


@pytest.mark.parametrize("note", [" (Europe/Moscow)", " (UTC+3)"])
def test_a_zone_in_the_header_overrules_the_key(timetable, note):
    assert timetable(stops(note=note)).clock(0).isoformat() == "2026-07-20T05:00:00+00:00"


def test_a_header_that_states_a_layout_names_no_zone(timetable):
    assert timetable(stops(note=" (Hour/Minute)")).duration_s == 7200


@pytest.mark.parametrize("name", ["Europe/Moskow", "America/Argentina"])
def test_an_unknown_zone_in_the_header_is_refused(timetable, name):
    with pytest.raises(InputError, match=f'no time zone "{name}"'):
        timetable(stops(note=f" ({name})"))


def test_letters_for_a_zone_are_doubted_unless_they_are_its_own(timetable):
    moscow = stops(note=" (MSK)")
    assert "If MSK is another clock" in timetable(moscow, timezone="Asia/Irkutsk").warnings[0]
    assert timetable(moscow, timezone="Europe/Moscow").warnings == ()


def test_a_clock_of_twelve_hours_is_doubted(timetable):
    assert (
        "12.2 h later. If the clock has 12 hours" in timetable(stops("12:50", "1:02")).warnings[0]
    )


def test_a_time_that_the_clocks_skip_is_pointed_to(timetable):
    found = timetable(stops("00:30", "02:30"), date="2026-03-29", timezone="Europe/Berlin")
    assert found.duration_s == 7200
    assert "skip 02:30 on that night, so it was read as 03:30" in found.warnings[0]


@pytest.mark.parametrize("more", [(",occupancy", ",0.8", ","), (",occupancy (%)", ",80", ",")])
def test_a_share_is_no_number_of_passengers(timetable, more):
    with pytest.raises(InputError, match="holds shares"):
        timetable(stops(more=more))


def test_a_formula_without_its_value_is_no_empty_cell(timetable):
    book, content = Workbook(), io.BytesIO()
    for line in stops(more=(",passengers", ",=40+2", ",")).splitlines():
        book.active.append(line.split(","))
    book.save(content)
    with pytest.raises(InputError, match=r'line 2: passengers is "=40\+2"'):
        timetable(content.getvalue())
