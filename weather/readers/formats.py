"""Choose the reader for a file by what it holds."""

from simcore.errors import InputError
from weather.files import InputFile
from weather.readers import epw, tabular, tmy2
from weather.readers.checking import station_from
from weather.readers.record import NotWeatherError, ReadOptions
from weather.readers.zip_and_json import json_as_csv, unzipped
from weather.station import Site, Station
from weather.tables import read_text
from weather.tables.cells import is_workbook


def read_site(file: InputFile, options: ReadOptions) -> Site | None:
    """Where the file's weather is from, as its first lines tell. None means the train."""
    file, head = _opened(file, head_only=True)
    if epw.recognises(head):
        return epw.read_site(file.name, head)
    if tmy2.recognises(head):
        return tmy2.read_site(file.name, head)
    return tabular.read_site(file, options)


def read_station(file: InputFile, options: ReadOptions) -> Station:
    file, head = _opened(file, head_only=False)
    if epw.recognises(head):
        record = epw.read(file, options)
    elif tmy2.recognises(head):
        record = tmy2.read(file)
    else:
        record = tabular.read(file, options)
    return station_from(record, options)


def _opened(file: InputFile, head_only: bool) -> tuple[InputFile, str]:
    """The file out of its wrapping, and its first lines unless it is a workbook."""
    file = unzipped(file, head_only)
    if is_workbook(file):
        return file, ""
    try:
        head = read_text(file, head_only=True)
    except InputError as error:
        raise NotWeatherError(str(error)) from None
    return (json_as_csv(file), "") if head.lstrip().startswith("{") else (file, head)
