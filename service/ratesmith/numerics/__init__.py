"""Interpolation, solvers and the plumbing of differentiation. No finance."""
