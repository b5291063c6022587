import pytest

from scenarios.loading import load_design
from scenarios.routes.building import build_journey


@pytest.fixture
def journey(tmp_path):
    """The journey of a route file with this content. `line` is the content of a second file."""

    def written(name, content):
        if isinstance(content, str | bytes):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
            return tmp_path / name
        return content

    def build(content, line=None, **keys):
        route = {"file": written("route.csv", content), "line": written("line.txt", line), **keys}
        return build_journey(load_design({"route": route}))

    return build


@pytest.fixture
def timetable(journey):
    """The same, on a summer day in UTC."""
    return lambda content, **keys: journey(
        content, **{"date": "2026-07-20", "timezone": "UTC"} | keys
    )
