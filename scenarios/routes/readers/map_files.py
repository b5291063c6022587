"""Tell GPX, KML, KMZ and GeoJSON by their content, and read them."""

from scenarios.routes.readers.archives import Archive, is_archive
from scenarios.routes.readers.columns import ENCODING_KEY
from scenarios.routes.readers.features import Features
from scenarios.routes.readers.geojson import read_geojson
from scenarios.routes.readers.gpx import Gpx
from scenarios.routes.readers.kml import Kml
from scenarios.routes.readers.xml_elements import parse_xml
from simcore.errors import InputError
from weather.files import InputFile
from weather.tables import decoded

MOST_BYTES = 200_000_000


def is_map_file(file: InputFile) -> bool:
    if is_archive(file):
        return any(name.endswith(".kml") for name in Archive(file))
    start = file.read(200).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith((b"<", b"{"))


def read_map_file(file: InputFile) -> Features:
    if not is_map_file(file):
        raise InputError(f"{file.name}: this is no GPX, GeoJSON, KML or KMZ file. Name one.")
    if is_archive(file):
        archive = Archive(file)
        archive.keep_outermost()
        first = next(name for name in ("doc.kml", *archive) if name in archive and ".kml" in name)
        file = archive.member(first, MOST_BYTES)
    if file.size > MOST_BYTES:
        raise InputError(f"{file.name}: the file is over {MOST_BYTES // 10**6} MB. Thin it out.")
    text, guessed = decoded(file, ENCODING_KEY)
    features = (read_geojson if text.lstrip()[:1] == "{" else _read_xml)(text, file.name)
    if features.track is None and not any(len(part) > 1 for part in features.parts):
        raise InputError(
            f"{file.name}: there is no line in it. Export a track, a route or a LineString."
        )
    features.warnings += filter(None, [guessed])
    if features.track is not None:
        features.track.warnings.extend(features.warnings)
    return features


def _read_xml(text: str, name: str) -> Features:
    features = Features()
    gpx, kml = Gpx(name, features), Kml(name, features)
    parse_xml(text, name, (gpx, kml))
    features.add_track(name, gpx.track or kml.track)
    return features
