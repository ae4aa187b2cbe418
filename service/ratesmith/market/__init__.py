"""A snapshot of quotes, and the curves and vol surfaces built from it."""
