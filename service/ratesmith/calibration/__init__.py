"""Fits models to the market."""
