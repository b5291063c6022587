"""Whatever the damage, a file is read or gets a message."""

import io
import re
import zipfile
from contextlib import suppress
from datetime import UTC

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from simcore.errors import InputError
from weather.summary import series_of

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
CELLS = ["", "0", "1e308", "inf", "nan", "-999", '"', "²", "24:00", "9999-12-31", "46206.123", "\n"]


def test_a_zip_that_has_lost_bytes(read):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("a.epw", "LOCATION,x" * 20)
    with pytest.raises(InputError, match="damaged"):
        read(content.getvalue()[:50] + content.getvalue()[53:])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,month,day,temp_air\n2026,7,1 x,1\n2026,7,2 x,1\n", "line 2: day is"),
        ("time,temp_air,pressure (hPa)\n2026-07-01T01Z,1,1e308\n2026-07-01T02Z,1,1\n", "finite"),
    ],
)
def test_odd_cells_are_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_infinite_years_and_dry_air(clear_days, epw_text, read):
    def edit(index, fields):
        fields[0], fields[7], fields[8] = "inf" if index else 2026, 14, 50 * bool(index)

    assert read(epw_text(clear_days(means=True), edit=edit)).typical


@settings(max_examples=150)
@given(st.booleans(), st.lists(st.tuples(st.integers(0, 400), st.sampled_from(CELLS)), max_size=3))
def test_any_cell_may_be_spoiled(clear_days, epw_text, read, is_epw, changes):
    day = clear_days(days=1, means=True)
    parts = re.split("([,\n])", epw_text(day) if is_epw else day.assign(lat=40, lon=116).to_csv())
    for place, cell in changes:
        parts[2 * place % (len(parts) - 1)] = cell
    with suppress(InputError):
        series = series_of(read("".join(parts), zone=UTC))
        assert np.isfinite(
            [series[name] for name in ("temp_air", "relative_humidity", "ghi")]
        ).all()
