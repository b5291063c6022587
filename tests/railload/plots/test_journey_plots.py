from datetime import datetime
from itertools import combinations

import matplotlib
import numpy as np
import pandas as pd
import psychrolib
import pytest
from matplotlib import dates, pyplot
from matplotlib.patches import StepPatch

import railload
from railload import InputError, plots
from railload.findings.names import label_of


@pytest.fixture(scope="module")
def year():
    parked = {
        "latitude_deg": 39.8,
        "longitude_deg": 116.5,
        "start": "2026-01-01T00:00:00+08:00",
        "hours": 8760,
    }
    keys = {"route": {"parked": parked}, "hvac.cooling_setpoint_c": "en13129"}
    return railload.run(railload.load("sizing", keys | {"simulation.step_s": 600}))


def line(ax, label):
    return next(each for each in ax.lines if each.get_label().startswith(label))


def net_of_bands(ax):
    steps = [patch.get_data() for patch in ax.patches if isinstance(patch, StepPatch)]
    return sum(step.values - step.baseline for step in steps)


def on_line(stations, longitudes):
    minutes = np.cumsum([0, *([20, 20, 20, 300] * len(stations))])[: len(stations)]
    times = [f"{m // 60 % 24:02d}:{m % 60:02d}" for m in minutes]
    table = pd.DataFrame({"station": stations, "arrival": times, "departure": times})
    table = table.assign(latitude_deg=35.0, longitude_deg=longitudes)
    return railload.run(railload.load("beijing-guangzhou", {"route.file": table}))


def test_a_row_is_drawn_over_the_interval_that_ends_at_its_time(z35, ax):
    assert plots.loads(z35, ax=ax) is ax
    rows = z35.to_dataframe()
    x, y = line(ax, "Cooling").get_data()
    start = datetime.fromisoformat("2026-07-20T11:49+08:00")
    assert 24 * (x - dates.date2num(start)) == pytest.approx([*range(22), 21 + 40 / 60], abs=1e-6)
    assert line(ax, "Cooling").get_drawstyle() == "steps-post"
    assert y[:-1] == pytest.approx(rows["cooling_total_w"] / 1000)


def test_the_time_axis_shows_the_local_clock(z35, ax):
    plots.loads(z35, ax=ax).figure.draw_without_rendering()
    midnight = next(tick for tick in ax.get_xticklabels() if tick.get_text() == "21 Jul")
    assert dates.num2date(midnight.get_position()[0]).hour == 16


@pytest.mark.parametrize(
    "keys",
    [
        {"route.date": "2026-01-15", "hvac.min_relative_humidity_pct": 30},
        {
            "equipment.supply_air_m3_h": 7000,
            "equipment.cooling.capacity_kw": 35,
            "equipment.fan.pressure_rise_pa": 500,
            "equipment.heat_recovery_effectiveness": 0.5,
        },
    ],
    ids=["winter", "equipment"],
)
def test_gains_and_losses_stack_apart_and_sum_to_the_load(keys, ax):
    result = railload.run(railload.load("sizing", keys))
    rows = result.to_dataframe()
    plots.loads(result, ax=ax)
    net_kw = (rows["cooling_total_w"] - rows["heating_w"]) / 1000
    assert net_of_bands(ax) == pytest.approx(net_kw, abs=0.01)
    steps = [patch.get_data() for patch in ax.patches]
    assert any(step.values.min() < -0.5 for step in steps)
    assert all((abs(step.values) >= abs(step.baseline)).all() for step in steps)


def test_a_year_is_drawn_by_days_and_keeps_every_peak(year, ax):
    plots.loads(year, ax=ax)
    rows = year.to_dataframe()
    cooling, heating = (
        rows[name].to_numpy().reshape(365, 24).max(axis=1) / 1000
        for name in ("cooling_total_w", "heating_w")
    )
    assert line(ax, "Cooling").get_ydata()[:-1] == pytest.approx(cooling)
    assert line(ax, "Heating").get_ydata()[:-1] == pytest.approx(-heating)
    assert net_of_bands(ax).max() == pytest.approx(year.summary["peak_cooling_kw"], abs=0.01)
    assert "each 24 h" in ax.get_legend().get_title().get_text()


def test_a_long_profile_keeps_its_range(year, ax):
    plots.profile(year, "outdoor_temp_c", ax=ax)
    days = year.to_dataframe()["outdoor_temp_c"].to_numpy().reshape(365, 24)
    band = ax.patches[0].get_data()
    assert band.values == pytest.approx(days.max(axis=1))
    assert band.baseline == pytest.approx(days.min(axis=1))
    assert line(ax, "Outdoor").get_ydata()[:-1] == pytest.approx(days.mean(axis=1))


def test_a_set_point_follows_its_curve(year, ax):
    plots.profile(year, "cabin_temp_c", ax=ax)
    setpoints = line(ax, "Cooling set point").get_ydata()
    assert setpoints[0] == pytest.approx(22)
    assert 24 < setpoints.max() < 27
    assert line(ax, "Heating set point").get_ydata() == pytest.approx(20)


def test_a_case_is_drawn_against_its_own_limit(ax):
    study = railload.sweep("beijing-guangzhou", {"hvac.max_relative_humidity_pct": [50, 70]})
    plots.profile(study, "cabin_rh_pct", case=1, ax=ax)
    assert line(ax, "Highest allowed").get_ydata() == pytest.approx(70)
    with pytest.raises(InputError, match="Choose a case, from 0 to 1"):
        plots.loads(study, ax=ax)


def test_a_held_value_is_not_magnified_into_noise(z35, ax):
    assert np.ptp(plots.profile(z35, "cabin_rh_pct", ax=ax).get_ylim()) > 9


@pytest.mark.parametrize(
    ("columns", "message"),
    [(["cabin_temp"], "cabin_temp_c"), (["cabin_temp_c", "co2_ppm"], "one unit"), ([], "one unit")],
)
def test_profile_refuses_what_it_cannot_draw(z35, ax, columns, message):
    with pytest.raises(InputError, match=message):
        plots.profile(z35, *columns, ax=ax)


@pytest.mark.parametrize(
    ("column", "label"),
    [
        ("cabin_humidity_g_kg", "Cabin humidity, g/kg"),
        ("fresh_air_m3_h", "Fresh air, m³/h"),
        ("max_co2_ppm", "Highest CO₂, ppm"),
        ("roof_sol_air_c", "Roof sol-air, °C"),
        ("passengers", "Passengers"),
    ],
)
def test_columns_are_worded_with_their_unit(column, label):
    assert label_of(column) == label


@pytest.mark.parametrize(("count", "named"), [(5, 5), (35, 35), (90, 40)])
def test_station_names_do_not_overlap(count, named, ax):
    names = [f"Long Junction {n}" for n in range(count)]
    plots.loads(on_line(names, 110 + 0.1 * np.arange(count)), ax=ax)
    ax.figure.draw_without_rendering()
    boxes = [matplotlib.text.Text.get_window_extent(text) for text in ax.texts]
    assert len(boxes) == named
    assert (ax.texts[0].get_text(), ax.texts[-1].get_text()) == (names[0], names[-1])
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_the_route_runs_from_station_to_station_in_the_colour_of_its_load(z35, ax):
    stretches = plots.route(z35, ax=ax).collections[0]
    points = np.concatenate(stretches.get_segments())
    assert points[points[:, 1].argmax()] == pytest.approx([116.315, 39.893], abs=1e-3)
    assert points[points[:, 1].argmin()] == pytest.approx([113.252, 23.152], abs=1e-3)
    rows = z35.to_dataframe()
    for stretch, load_kw in zip(stretches.get_segments(), stretches.get_array(), strict=True):
        row = rows.loc[(rows["cooling_total_w"] / 1000 - load_kw).abs().idxmin()]
        assert stretch[:, 1].min() <= row["latitude_deg"] <= stretch[:, 1].max()


def test_a_route_over_the_date_line_is_not_torn(ax):
    plots.route(on_line(["A", "B", "C"], [179.8, -179.95, -179.7]), ax=ax)
    assert np.ptp(ax.lines[0].get_xdata()) == pytest.approx(0.5, abs=0.01)


def test_a_parked_car_has_no_route(year, ax):
    with pytest.raises(InputError, match="no route"):
        plots.route(year, ax=ax)


def test_the_saturation_curve_is_that_of_psychrolib(z35, ax):
    plots.psychrometric(z35, ax=ax)
    rows = z35.to_dataframe()
    pressure_pa = np.average(rows["pressure_pa"], weights=rows["duration_s"])
    psychrolib.SetUnitSystem(psychrolib.SI)
    temps_c, g_kg = ax.lines[4].get_data()
    expected = [1000 * psychrolib.GetSatHumRatio(temp_c, pressure_pa) for temp_c in temps_c]
    assert g_kg == pytest.approx(expected, rel=1e-6)
    assert line(ax, "Cabin air").get_xdata() == pytest.approx(26)


def test_without_axes_a_plot_makes_its_own_figure(z35):
    ax = plots.loads(z35)
    assert ax.figure is pyplot.gcf()
    pyplot.close(ax.figure)
