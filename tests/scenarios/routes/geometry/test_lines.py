import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.routes.geometry.lines import in_space, measured_line, places_on
from scenarios.routes.geometry.projection import fit_stops
from simcore.errors import InputError

# East along the equator and then north, where a degree has these lengths.
EAST_M, NORTH_M = 111_319.49, 110_574.39
CORNER = [[10, 0], [10.5, 0], [11, 0], [11, 0.5], [11, 1]]
HEAD = "station,arrival,departure,lat,lon\n"
STOPS = HEAD + "A,,10:00,0.001,10.25\nB,11:00,11:05,0,10.75\nC,12:00,,0.5,11\n"


def geojson(*parts, **places):
    features = [{"geometry": {"type": "LineString", "coordinates": part}} for part in parts]
    features += [
        {"properties": {"name": name}, "geometry": {"type": "Point", "coordinates": place}}
        for name, place in places.items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def kml(points, height=0):
    text = "\n".join(f"{lon}, {lat},{height}" for lon, lat in points)
    line = f"<LineString><coordinates>{text}</coordinates></LineString>"
    return f"<kml><Placemark>{line}</Placemark></kml>"


def gpx(points, outer="trkseg", inner="trkpt"):
    text = "".join(f'<{inner} lat="{lat}" lon="{lon}"/>\n' for lon, lat in points)
    return f'\n<?xml version="1.0"?>\n<gpx><{outer}>{text}</{outer}></gpx>'


def kmz(text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", text)
    return content.getvalue()


@pytest.mark.parametrize(
    "line",
    [
        geojson(CORNER),
        geojson(CORNER[::-1]),
        geojson(CORNER[3:], CORNER[:2], CORNER[3:0:-1]),
        geojson(CORNER, [[lon, lat + 0.0001] for lon, lat in CORNER]),
        json.dumps({"type": "MultiLineString", "coordinates": [CORNER[:3], CORNER[2:]]}),
        kml(CORNER),
        kml(CORNER).encode("utf-16"),
        kmz(kml(CORNER)),
        gpx(CORNER),
        gpx(CORNER, "rte", "rtept"),
    ],
    ids=range(10),
)
def test_stops_are_placed_on_the_line(timetable, line):
    found = timetable(STOPS, line=line)
    distances_m = [stop.distance_m for stop in found.stops]
    assert distances_m == pytest.approx([0, EAST_M / 2, 0.75 * EAST_M + NORTH_M / 2], rel=2e-4)
    track = found.track(np.array([0, 3600, 6800, 7200.0]))
    assert track.course_east[[0, 2]] == pytest.approx([1, 0], abs=1e-3)
    assert np.isnan(track.elevation_m).all()
    assert found.warnings == ()


def test_heights_come_from_the_line_unless_the_stops_contradict_it(timetable):
    stops = "station,arrival,departure,lat,lon,ele\nA,,10:00,0,10,3000\nB,13:00,,1,11,3000\n"
    assert timetable(stops, line=kml(CORNER, 0)).line.elevation_m == pytest.approx(3000)
    assert timetable(stops, line=kml(CORNER, 2900)).line.elevation_m == pytest.approx(2900)
    contradicted = timetable(stops, line=kml(CORNER, 10))
    assert contradicted.line.elevation_m == pytest.approx(3000)
    assert "2,990 m from that of A" in contradicted.warnings[-1]


def test_heights_above_the_ground_are_no_heights(timetable):
    line = kml(CORNER, 10).replace("<coord", "<altitudeMode>relativeToGround</altitudeMode><coord")
    assert np.isnan(timetable(STOPS, line=line).line.elevation_m).all()


@pytest.mark.parametrize(("others_m", "lowest_m", "warnings"), [(1600, 1600, 1), (8, 0, 0)])
def test_a_height_of_zero_counts_only_by_the_sea(timetable, others_m, lowest_m, warnings):
    points = [[*point, others_m * (k != 2)] for k, point in enumerate(CORNER)]
    found = timetable(STOPS, line=geojson(points))
    assert found.line.elevation_m.min() == pytest.approx(lowest_m)
    assert len(found.warnings) == warnings


def test_stops_are_found_by_name(timetable):
    line = geojson(CORNER, Alpha=[11, 1], Beta=[11, 0])
    found = timetable("station,arrival,departure\nALPHA,,10:00\nBeta,12:00,\n", line=line)
    assert found.distance_m == pytest.approx(NORTH_M, rel=1e-5)
    assert found.line.course_north == pytest.approx(-1)


def test_stops_with_km_alone_span_the_line(timetable):
    stops = "station,km,arrival,departure\nA,0,,10:00\nB,111.4,11:00,11:10\nC,222,13:00,\n"
    found = timetable(stops, line=geojson(CORNER))
    assert found.track(np.array([3600, 4200.0])).longitude_deg == pytest.approx(11, abs=0.005)
    assert "A was put where" in found.warnings[0]


def test_gaps_stray_pieces_and_far_stops_are_counted(timetable):
    line = geojson(CORNER[:2], CORNER[2:], [[40, 40], [40.1, 40]])
    warnings = " ".join(timetable(STOPS.replace("0.001", "0.1"), line=line).warnings)
    assert "1 of its 3 pieces" in warnings
    assert "the widest of 55.6 km" in warnings
    assert "up to 11.1 km" in warnings


def test_a_ring_starts_and_ends_at_one_stop(timetable):
    stops = HEAD + "A,,10:00,0,10\nB,12:00,,0,11\nC,14:00,,1,11\nA,17:00,,0,10\n"
    found = timetable(stops, line=geojson([*CORNER, CORNER[0]]))
    assert found.distance_m == pytest.approx(EAST_M + NORTH_M + np.hypot(EAST_M, NORTH_M), rel=1e-4)
    assert not any(stop.reverses for stop in found.stops)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (geojson([point[::-1] for point in CORNER]), r"line 2: A lies [\d,]+ km from"),
        (
            geojson([[10.75, 0], [10.25, 0.2], [11, 0.5]]),
            "does not follow",
        ),
        (geojson([[500_000, 4e6], [500_100, 4e6]]), "feature 1.*WGS 84"),
        (geojson([[10, None], [11, 0]]), "feature 1.*no longitude and latitude"),
        (geojson([10, 0]), "feature 1.*not pairs of numbers"),
        (geojson([[10, 0], [10, 0]]), "no length"),
        (geojson(A=[10, 0]), "no line in it"),
        ('{"type": ', "not valid JSON"),
        ('{"features":' + "[" * 100_000, "not valid JSON"),
        (gpx(CORNER)[:-9], "line 8: this is not valid XML"),
        (gpx(CORNER).replace('lat="0.5"', 'lat="north"'), 'line 6.*"north"'),
        (kml([["x", 0], [1, 1]]), "not pairs of numbers"),
        ('<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>', "entities are not read"),
        (kmz(" " * 30_000_000), "unpacks to 30 MB"),
        ("lat,lon\n0,10\n", "no GPX, GeoJSON, KML or KMZ"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_are_named(timetable, line, message):
    with pytest.raises(InputError, match=message):
        timetable(STOPS, line=line)


def test_a_line_alone_names_what_it_lacks(journey):
    with pytest.raises(InputError, match=r"no times.*route\.line"):
        journey(geojson(CORNER))


@given(order=st.permutations(range(6)), flips=st.lists(st.booleans(), min_size=6, max_size=6))
def test_pieces_join_in_any_order_and_direction(timetable, order, flips):
    points = [[10 + k / 6, 0] for k in range(7)]
    parts = [points[k : k + 2][:: -1 if flips[k] else 1] for k in order]
    stops = HEAD + "A,,10:00,0,10\nB,12:00,,0,11\n"
    assert timetable(stops, line=geojson(*parts)).distance_m == pytest.approx(EAST_M)


@given(seed=st.integers(0, 999), backwards=st.booleans())
def test_stops_on_a_line_that_crosses_itself_keep_their_order(seed, backwards):
    rng = np.random.default_rng(seed)
    heading = np.cumsum(rng.normal(0, 0.5, 400))
    line = measured_line(
        *(0.01 * np.cumsum([np.cos(heading), np.sin(heading)], axis=1)), 0 * heading
    )
    along_m = np.sort(rng.uniform(0, line.distance_m[-1], 12))[:: -1 if backwards else 1]
    places = places_on(line, along_m)[:2]
    fit, out_of_order = fit_stops(line, *places)
    assert out_of_order is None
    assert (np.diff(fit.along_m) * np.diff(along_m) > 0).all()
    apart_m = np.linalg.norm(
        in_space(*places_on(line, fit.along_m)[:2]) - in_space(*places), axis=1
    )
    assert np.median(apart_m) < 1
    assert fit.along_m[1:-1] == pytest.approx(along_m[1:-1], abs=1)
