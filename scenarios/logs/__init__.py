"""Measurements: a log as read, and as it drives a run."""
