"""A wall, a section, a whole body or a heater, assessed without a journey."""
