"""Reads CSV and XLSX files into the service's own forms, and writes results as CSV. `readers` is the way in."""
