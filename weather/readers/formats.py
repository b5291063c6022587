"""Choose the reader for a file by what it holds."""

from dataclasses import replace

from simcore.errors import InputError
from weather.files import InputFile
from weather.readers import epw, tmy2
from weather.readers.checking import station_from
from weather.readers.joining import joined
from weather.readers.record import NotWeatherError, ReadOptions, Record
from weather.readers.zip_and_json import json_as_csv, unzipped
from weather.station import Site, Station
from weather.tables import read_text
from weather.tables.cells import is_workbook


def read_site(file: InputFile, options: ReadOptions) -> Site | None:
    """Where the file's weather is from, as its first lines tell. None means the train."""
    file, head = _opened(file, options, head_only=True)
    if epw.recognises(head):
        return options.site or epw.read_site(file.name, head)
    if tmy2.recognises(head):
        return options.site or tmy2.read_site(file.name, head)
    from weather.readers import tabular  # slow to import, and most runs read EPW

    own = tabular.read_site(file, options)
    return options.site or own


def read_station(files: InputFile | tuple[InputFile, ...], options: ReadOptions) -> Station:
    """From one file, or from the parts of one station."""
    records = [_record(file, options) for file in (files if isinstance(files, tuple) else [files])]
    return station_from(joined(records) if len(records) > 1 else records[0], options)


def _record(file: InputFile, options: ReadOptions) -> Record:
    file, head = _opened(file, options, head_only=False)
    if epw.recognises(head):
        record = epw.read(file, options)
    elif tmy2.recognises(head):
        record = tmy2.read(file)
    else:
        from weather.readers import tabular

        record = tabular.read(file, options)
    unwanted = {quantity for quantity, header in options.columns if not header}
    columns = {name: values for name, values in record.columns.items() if name not in unwanted}
    return replace(record, columns=columns, site=options.site or record.site)


def _opened(file: InputFile, options: ReadOptions, head_only: bool) -> tuple[InputFile, str]:
    """The file out of its wrapping, and its first lines unless it is a workbook."""
    file = unzipped(file, head_only).in_encoding(options.encoding)
    if is_workbook(file):
        return file, ""
    try:
        head = read_text(file, head_only=True)
    except InputError as error:
        raise NotWeatherError(str(error)) from None
    return (json_as_csv(file), "") if head.lstrip().startswith("{") else (file, head)
