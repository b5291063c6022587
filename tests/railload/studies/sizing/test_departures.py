import numpy as np
import pytest

import railload
from railload.engine.stages import Stages
from railload.studies.sizing import size
from railload.studies.sizing.departures import plan_departures

QUICK = {"simulation.step_s": 3600}


def warned(result, words):
    return any(words in text for text in result.summary["warnings"])


@pytest.fixture(scope="module")
def year():
    """The example, on a leap year and a clock that changes for the summer."""
    changes = {**QUICK, "route.timezone": "Europe/Berlin", "route.date": "2028-07-20"}
    scenario = railload.load("sizing", changes)
    return scenario, size(scenario)


def test_a_typical_year_has_365_departures_at_one_time_of_the_local_clock(year):
    cases = year[1].cases
    assert len({case["departure"] for case in cases}) == year[1].summary["departures"] == 365
    assert {case["start"][10:] for case in cases} == {"T11:49:00+01:00", "T11:49:00+02:00"}


@pytest.mark.parametrize("day", ["2028-01-01", "2028-04-10", "2028-12-31"])
def test_a_departure_equals_its_day_run_alone(year, day):
    scenario, result = year
    alone = railload.run(railload.load(scenario, {"route.date": day})).to_dataframe()
    case = [case["departure"] for case in result.cases].index(day)
    assert result.to_dataframe(case)[alone.columns].equals(alone)


@pytest.mark.parametrize("start", ["2028-01-01", "2028-02-29"])
def test_typical_weather_keeps_its_dates_in_a_leap_year(box, hourly, start):
    """Three hot hours on each of three dates, over 0.5 kW for the rest of the year."""
    weather = hourly(np.full(8760, 25.0), "2001-01-01T00:00Z")
    for day, temp_c in (("02-28", 35.0), ("03-01", 40.0), ("12-31", 45.0)):
        weather.loc[f"2001-{day} 10:00" : f"2001-{day} 12:00", "temp_air"] = temp_c
    keys = {"weather__files": [weather], "weather__typical_year": True, "simulation__step_s": 3600}
    found = size(box(**keys, route__parked__start=f"{start}T00:00:00Z")).summary
    worst = {day["date"]: day["cooling_kw"] for day in found["worst_days"]["cooling"][:3]}
    assert worst == pytest.approx({"2028-12-31": 2.5, "2028-03-01": 2.0, "2028-02-28": 1.5})
    assert found["departures"] == 365
    assert found["yearly_energy_kwh"]["cooling"] == pytest.approx(8760 * 0.5 + 3 * (1 + 1.5 + 2))


def test_one_run_through_a_leap_year_misses_no_date():
    days = {"route.date": "2027-07-20", "route.days": 7, "route.days_off": ["2027-12-25"]}
    scenario = railload.load("tender", days | {"sizing": {}, "route.trips_per_day": 2})
    journey = plan_departures(scenario, Stages()).first.journey
    assert journey.clock(journey.trips.start_s[-1]).date().isoformat() == "2028-07-19"


def test_a_year_of_design_days_is_not_passed_off_as_real_weather(year):
    assert warned(year[1], "not those of real weather")
    assert not warned(year[1], "overlap")


def test_one_design_day_is_not_run_through_the_year():
    result = size(railload.load("beijing-guangzhou", QUICK))
    assert result.summary["departures"] == 1
    assert result.summary["yearly_energy_kwh"] is None
    assert warned(result, "one design day")


def test_both_directions_add_the_return_journey():
    result = size(railload.load("beijing-guangzhou", {**QUICK, "sizing.both_directions": True}))
    back = railload.run(railload.load("beijing-guangzhou", {**QUICK, "route.direction": "return"}))
    assert [case["direction"] for case in result.cases] == ["outbound", "return"]
    assert result.cases[1]["cooling_kwh"] == back.summary["cooling_kwh"]
    assert result.cases[0]["cooling_kwh"] != back.summary["cooling_kwh"]


def test_measured_weather_serves_only_the_days_that_it_covers(box):
    result = size(box(np.full(24 * 5 + 12, 30.0), route__parked__start="2026-07-03T00:00:00Z"))
    assert [case["departure"] for case in result.cases] == [f"2026-07-0{n}" for n in range(1, 6)]
    assert result.summary["yearly_energy_kwh"] is None
    assert result.summary["energy_kwh"]["cooling"] == pytest.approx(5 * 24 * 1.0)
    assert warned(result, "less than a year")


def test_a_run_of_a_year_is_made_once_and_its_days_are_those_of_the_calendar(box):
    temps_c = np.full(8761, 25.0)
    temps_c[24 * 40 + 10 : 24 * 40 + 14] = 45.0
    result = size(box(temps_c, route__parked__hours=8760, simulation__step_s=3600))
    found = result.summary
    assert found["departures"] == 1
    assert len(found["daily_peaks"]["date"]) == 365
    assert found["worst_days"]["cooling"][0]["date"] == "2026-08-10"
    assert found["yearly_energy_kwh"]["cooling"] == pytest.approx(8760 * 0.5 + 4 * 2.0)
    assert not warned(result, "year")


def test_a_year_and_a_half_gives_no_yearly_energy(box):
    hours = 24 * 550
    result = size(
        box(np.full(hours + 1, 25.0), route__parked__hours=hours, simulation__step_s=3600)
    )
    assert result.summary["yearly_energy_kwh"] is None
    assert warned(result, "no whole number of years")


def test_departures_that_overlap_are_not_passed_off_as_one_cars_year(box):
    temps_c = np.full(8761, 25.0)
    result = size(box(temps_c, route__parked__hours=48, simulation__step_s=3600))
    assert result.summary["yearly_energy_kwh"]["cooling"] == pytest.approx(365 * 48 * 0.5)
    assert warned(result, "at least 2 cars")


def test_the_plant_is_ideal_but_keeps_the_fresh_air_of_the_equipment(box):
    small = {"supply_air_m3_h": 1000, "recirculated_share": 0.7, "cooling": {"capacity_kw": 0.2}}
    result = size(box(equipment=small))
    ideal = railload.run(box(hvac__fresh_air_m3_h=300))
    assert result.summary["cooling_kw"]["max"] == pytest.approx(ideal.summary["peak_cooling_kw"])
    assert warned(result, "ideal plant")


def test_loads_are_hourly_means_whatever_the_output_step(box):
    temps_c = np.full(73, 20.0)
    temps_c[30] = 40.0
    result = size(box(temps_c, simulation__output_step_s=86_400))
    assert result.summary["cooling_kw"]["max"] == pytest.approx(1.0)
    assert warned(result, "hourly means")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hvac__mode": "off"}, "hvac.mode"),
        ({"hvac": {}}, "no set point"),
        ({"sizing__both_directions": True}, "no return journey"),
    ],
)
def test_what_cannot_be_sized_is_refused(box, changes, words):
    with pytest.raises(railload.InputError, match=words):
        size(box(**changes))


def test_the_load_after_an_outage_is_not_sized_for(box):
    result = size(box(hvac__outages__fault={"start_h": 2, "hours": 3}))
    assert result.summary["cooling_kw"]["max"] == pytest.approx(1.0)
    assert warned(result, "without hvac.outages")
