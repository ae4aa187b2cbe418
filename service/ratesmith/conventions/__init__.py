"""Dates, calendars, day counts, schedules and indices. NumPy only."""
