"""Differential machine learning: fast pricers from single paths, and the hedges that they give."""
