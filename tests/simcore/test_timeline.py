import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simcore.schedule import Schedule
from simcore.timeline import chunks


@given(st.floats(10, 3e6), st.sampled_from([7.5, 60.0, 3600.0]), st.integers(1, 100))
def test_chunks_cover_the_journey_once_in_whole_rows(duration_s, step_s, steps_per_row):
    spans = list(chunks(0.0, duration_s, step_s, steps_per_row))
    assert [span.start_s for span in spans] == [0.0, *(span.end_s for span in spans[:-1])]
    assert spans[-1].end_s == pytest.approx(duration_s, abs=1e-3)
    assert all(span.count % steps_per_row == 0 for span in spans[:-1])


def test_a_schedule_gives_the_share_of_each_step_within_overlapping_spans():
    schedule = Schedule.during([(30, 100), (90, 130), (150, 156)], 1.0, 0.0)
    assert schedule.means(np.arange(0, 241, 60.0)) == pytest.approx([30 / 60, 1, 16 / 60, 0])


@given(st.lists(st.integers(0, 50_000), max_size=12), st.sampled_from([1, 7, 60, 20_000]))
def test_rows_start_anew_at_each_break(breaks, steps_per_row):
    expected, since = [], 0
    for step in range(40_001):
        since = 0 if step in breaks else since
        expected += [step] * (since % steps_per_row == 0)
        since += 1
    spans = chunks(0.0, 60 * 40_000.5, 60.0, steps_per_row, [60.0 * each + 9 for each in breaks])
    assert [span.start_s / 60 + row for span in spans for row in span.row_edges()[:-1]] == expected
