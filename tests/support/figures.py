"""Compares two replies that should differ by rounding alone."""

ROUNDING, SMALLEST = 1e-8, 1e-9
SMALLEST_PNL = 1e-6  # one of zero still has the rounding of two values in millions
# Differences of the larger amounts beside them, with their rounding.
NET_AMOUNTS = ("theta", "mean", "unexplained", "rest")


def differences(first, second, path="", tolerance=ROUNDING, scale=0.0):
    """A number may move by `tolerance` of its size, or in a map of risk, of the largest there."""
    if isinstance(first, dict) and isinstance(second, dict):
        values = [*first.values(), *second.values()]
        by_quote = all("/" in name for name in [*first, *second])  # with zeros left out
        is_risk = by_quote or path.endswith("/model_risk")
        scale = max([scale * is_risk, *(_largest(value) * is_risk for value in values)])
        for name in sorted({*first, *second}):
            if is_risk:
                absent = {} if isinstance(first.get(name, second.get(name)), dict) else 0.0
                pair = first.get(name, absent), second.get(name, absent)
            else:
                pair = first.get(name), second.get(name)
            own_scale = max(map(_largest, values)) if name in NET_AMOUNTS else scale
            yield from differences(*pair, f"{path}/{name}", tolerance, own_scale)
    elif isinstance(first, list) and isinstance(second, list) and len(first) == len(second):
        scale = max((abs(value) for value in first if isinstance(value, float)), default=0.0)
        for place, pair in enumerate(zip(first, second)):
            yield from differences(*pair, f"{path}/{place}", tolerance, scale)
    elif isinstance(first, float) and isinstance(second, float):
        if not abs(first - second) <= tolerance * max(abs(first), scale) + (
            SMALLEST_PNL if "pnl" in path else SMALLEST
        ):
            yield f"{path}: {first} and {second}"
    elif first != second:
        yield f"{path}: {str(first)[:200]} and {str(second)[:200]}"


def _largest(value):
    if isinstance(value, dict):
        return max(map(_largest, value.values()), default=0.0)
    return abs(value) if isinstance(value, float) else 0.0
