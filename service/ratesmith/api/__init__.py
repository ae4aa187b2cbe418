"""Thin routes over the desk: errors, limits, health and metrics."""
