from datetime import date

import numpy as np
import pandas as pd
import pytest
from matplotlib import dates

import railload
from railload import InputError, plots

AIR, SETPOINT = "hvac.fresh_air_m3_h_person", "hvac.cooling_setpoint_c"


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    """Values out of order. A set point of 18 is below that for heating, so those cases fail."""
    file = tmp_path_factory.mktemp("sweep") / "grid.h5"
    return railload.sweep("beijing-guangzhou", {AIR: [30, 10, 20], SETPOINT: [26, 18, 24]}, file)


@pytest.fixture(scope="module")
def sizing():
    keys = {"simulation.step_s": 900}
    return railload.size(railload.load("sizing", keys))


def peaks(study, rows, columns):
    cases = pd.DataFrame(study.cases)
    return cases.groupby([rows, columns])["peak_cooling_kw"].max().unstack().to_numpy()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_lines_follow_the_cases_and_name_a_line_that_failed(grid, ax):
    plots.sweep_lines(grid, ax=ax)
    assert legend(ax) == ["18 (failed)", "24", "26"]
    assert list(ax.lines[1].get_xdata()) == [10, 20, 30]
    drawn = [line.get_ydata() for line in ax.lines]
    np.testing.assert_array_equal(drawn, peaks(grid, SETPOINT, AIR))


def test_a_failed_case_on_a_line_is_crossed(grid, ax):
    plots.sweep_lines(grid, along=SETPOINT, ax=ax)
    assert legend(ax)[-1] == "A case failed"
    assert list(ax.lines[-1].get_xdata()) == [18]
    assert ax.get_xlim()[0] < 18


def test_a_heat_map_has_each_case_in_its_cell(grid, ax):
    cells = plots.sweep_map(grid, ax=ax).collections[0].get_array()
    np.testing.assert_array_equal(cells.filled(np.nan), peaks(grid, SETPOINT, AIR))
    assert [tick.get_text() for tick in ax.get_yticklabels()] == ["18", "24", "26"]
    assert [text.get_text() for text in ax.texts][:3] == ["failed"] * 3


@pytest.mark.parametrize("in_a_file", [False, True])
def test_dates_words_and_a_third_key(in_a_file, tmp_path, ax):
    vary = {
        "route.date": [date(2026, 8, 1), date(2026, 5, 1)],
        "simulation.conduction": ["steady", "recursive"],
        "occupancy.passengers": [0, 30, 60, 90, 118],
    }
    study = railload.sweep("sizing", vary, tmp_path / "s.h5" if in_a_file else None)
    by_date = pd.DataFrame(study.cases).groupby("route.date")["peak_cooling_kw"]
    median = plots.sweep_lines(study, ax=ax).lines[0]
    assert [dates.num2date(x).month for x in median.get_xdata()] == [5, 8]
    assert median.get_ydata() == pytest.approx(by_date.median().to_numpy())

    words = plots.sweep_lines(study, along="simulation.conduction", ax=ax.figure.add_subplot())
    assert [tick.get_text() for tick in words.get_xticklabels()] == ["steady", "recursive"]
    assert words.lines[0].get_linestyle() == "None"

    keys = ["occupancy.passengers", "route.date"]
    cells = plots.sweep_map(study, keys=keys, ax=ax.figure.add_subplot()).collections[0]
    np.testing.assert_array_equal(cells.get_array(), peaks(study, *reversed(keys)))


def test_study_plots_say_what_they_lack(grid, z35, ax):
    with pytest.raises(InputError, match='Did you mean "peak_cooling_kw"'):
        plots.sweep_lines(grid, "peak_cooling", ax=ax)
    with pytest.raises(InputError, match="does not vary"):
        plots.sweep_lines(grid, along="occupancy.passengers", ax=ax)
    with pytest.raises(InputError, match="two varied keys"):
        plots.sweep_map(grid, keys=[AIR], ax=ax)
    with pytest.raises(InputError, match="case 1 failed"):
        plots.loads(grid, case=1, ax=ax)
    with pytest.raises(InputError, match="a result of `size`"):
        plots.duration_curves(z35, ax=ax)


def test_the_calendar_has_each_departure_on_its_day(sizing, ax):
    cells = plots.peak_calendar(sizing, "heating", ax=ax).collections[0].get_array()
    assert cells.count() == 365
    for case in sizing.cases:
        day = date.fromisoformat(case["departure"])
        assert cells[day.month - 1, day.day - 1] == pytest.approx(case["peak_heating_kw"])


def test_the_duration_curve_is_the_share_of_hours_above_each_load(ax):
    """Of a stay of whole hours, in which each hour is a row."""
    stay = {"latitude_deg": 30, "longitude_deg": 114, "start": "2026-05-01T00:00Z", "hours": 2400}
    keys = {"route": {"parked": stay}, "simulation.step_s": 900}
    sizing = railload.size(railload.load("sizing", keys))
    shares_pct, loads_kw = plots.duration_curves(sizing, ax=ax).lines[0].get_data()
    rows = sizing.to_dataframe()
    for share_pct, load_kw in list(zip(shares_pct, loads_kw, strict=True))[:50]:
        above = np.average(rows["cooling_total_w"] > 1000 * load_kw, weights=rows["duration_s"])
        assert 100 * above == pytest.approx(share_pct, abs=0.1)


def test_the_chosen_unit_stands_beside_the_design_point(ax):
    result = railload.size(railload.load("beijing-guangzhou", {"sizing.catalogue": "generic"}))
    plots.design_point(result, ax=ax)
    labels = [tick.get_text() for tick in ax.get_yticklabels()]
    bars = dict(reversed(list(zip(labels, (bar.get_width() for bar in ax.patches), strict=True))))
    found, chosen = result.summary, result.summary["catalogue"]["chosen"]
    assert bars["Design point, at rest"] == found["design_point"]["at_rest"]["cooling_kw"]
    assert bars[f"2 × {chosen['name']}, rated"] == 2 * chosen["cooling_kw"]


def test_the_drawn_error_is_what_the_drawn_factors_leave_of_u(ax):
    study = railload.truncation("yz25g", speed_kmh=[0, 120])
    factors = plots.response_factors(study, "floor", ax=ax).lines[1].get_ydata()
    errors = plots.truncation_error(study, "floor", ax=ax.figure.add_subplot())
    terms, drawn = errors.lines[1].get_data()
    u_w_m2k = 1 / (1 / (9 + 3.5 * 120**0.66) + 0.002 / 50 + 0.085 / 0.035 + 0.02 / 0.14 + 1 / 5.8)
    assert errors.get_yscale() == "log"
    assert terms[0] == 1
    assert drawn[: len(factors)] == pytest.approx(1 - np.cumsum(factors) / u_w_m2k, abs=1e-9)
