"""The line on the globe, and where the stops lie on it."""
