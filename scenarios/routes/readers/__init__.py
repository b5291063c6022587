"""Route files: timetables, logs, GTFS, GPX, KML and GeoJSON."""
