import io
import json
import zipfile

import pytest

from simcore.errors import InputError

STOPS = "station,arrival,departure,lat,lon\nA,,12:00,50,8\nE,12:35,,50.4,8\n"
POINTS = [[8, 50, 700], [8.05, 50.2, 700], [8, 50.4, 700]]


def kml(mode=""):
    points = " ".join(",".join(map(str, point)) for point in POINTS)
    return f"<kml><LineString>{mode}<coordinates>{points}</coordinates></LineString></kml>"


def test_gpx_times_are_utc_whatever_zone_the_results_have(journey):
    points = "".join(
        f'<trkpt lat="{39 + 0.015 * k}" lon="116"><time>2026-07-20T04:0{k}:00</time></trkpt>'
        for k in range(9)
    )
    found = journey(f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>", timezone="Asia/Shanghai")
    assert found.clock(0).isoformat() == "2026-07-20T12:00:00+08:00"


@pytest.mark.parametrize(("mode", "warns"), [("clampToGround", 1), ("", 1), ("absolute", 0)])
def test_heights_of_a_clamped_line_are_remarked(timetable, mode, warns):
    found = timetable(STOPS, line=kml(mode and f"<altitudeMode>{mode}</altitudeMode>"))
    assert sum("clamped" in text for text in found.warnings) == warns


def test_a_kmz_is_read_from_its_root_and_an_empty_point_is_passed_over(timetable):
    kmz = io.BytesIO()
    with zipfile.ZipFile(kmz, "w") as archive:
        archive.writestr("files/doc.kml", "<kml/>")
        archive.writestr("doc.kml", kml())
    shapes = [("LineString", POINTS), ("Point", []), ("Point", None)]
    features = [
        {"properties": {"name": "x"}, "geometry": {"type": kind, "coordinates": points}}
        for kind, points in shapes
    ]
    plain = timetable(STOPS, line=kml()).distance_m
    for line in (kmz.getvalue(), json.dumps({"features": features})):
        assert timetable(STOPS, line=line).distance_m == plain


def test_nmea_is_named(journey):
    with pytest.raises(InputError, match=r"NMEA.*GPX"):
        journey("$GPRMC,100000,A,4800.000,N,01136.000,E,60.0,0.0,100723,,*24\n" * 3)
