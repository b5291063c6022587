"""Weather files, recognised by their content."""

from weather.readers.formats import read_site as read_site
from weather.readers.formats import read_station as read_station
from weather.readers.joining import NotOneStationError as NotOneStationError
from weather.readers.record import NotWeatherError as NotWeatherError
from weather.readers.record import ReadOptions as ReadOptions

__all__: list[str] = []
