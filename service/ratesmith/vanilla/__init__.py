"""Coupon legs on given discount factors, and the Black, Bachelier and SABR formulas."""
