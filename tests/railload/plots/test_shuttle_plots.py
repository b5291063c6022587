import numpy as np
import pytest
from matplotlib.figure import Figure

import railload
from railload import plots
from railload.plots.history import history_of

NO_LAST = {"route.last_departure_time": None}


def names_on(plot, result):
    return [text.get_text() for text in plot(result, ax=Figure().subplots()).texts]


def test_a_shuttle_names_only_the_ends_of_a_few_trips_and_each_stop_once_on_the_map():
    few = railload.run(railload.load("metro-day", {"route.trips_per_day": 3}))
    assert names_on(plots.loads, few) == ["Airport", "North End"] * 2
    many = railload.run("metro-day")
    assert names_on(plots.loads, many) == []
    mapped = names_on(plots.route, many)
    assert len(mapped) == len(set(mapped)) > 10


@pytest.mark.parametrize("minutes", [0, 90])
def test_marks_stand_where_the_trips_arrive_however_long_the_car_then_waits(minutes):
    keys = {"route.trips_per_day": 3, "route.turnaround.minutes": minutes}
    history = history_of(railload.run(railload.load("battery-train", keys | NO_LAST)), None)
    marked_min = [1440 * (stop["date"] - history.edges[0]) for stop in history.stops]
    assert marked_min == pytest.approx([0, 40.5, 81 + minutes, 121.5 + 2 * minutes])


def test_blocks_of_a_long_run_keep_to_the_clock_though_nights_cut_rows_short():
    history = history_of(railload.run(railload.load("metro-day", {"route.days": 40})), None)
    assert history.rows_per_block == 3
    assert history.edges[::8] - history.edges[0] == pytest.approx(np.arange(41))
