"""Finds where a costly function of one number is zero, and whether that is in one place only.

The function may be undefined in places, and may be noisy or jump, as a simulated value does.
"""

import itertools
import math
from collections.abc import Callable, Collection, Iterable

from scipy.optimize import brentq, minimize_scalar

_EDGE_STEPS, _DIP_STEPS, _ROOT_STEPS = 16, 16, 80
_ROUNDING, _NOISE, _FADED = 1e-13, 1e-8, 1e-5  # of the largest value met

Bracket = tuple[float, float]


class RootSearch:
    """`function` gives NaN where it is undefined. Each value is kept in `values`.

    One that `may_fade` to zero toward an end of the search has no root there, unless that end is firm.
    """

    def __init__(
        self, function: Callable[[float], float], firm_ends: Collection[float] = (), may_fade: bool = True
    ) -> None:
        self._function, self._firm_ends, self._may_fade = function, firm_ends, may_fade
        self.values: dict[float, float] = {}

    def at(self, point: float) -> float:
        if (point := float(point)) not in self.values:
            self.values[point] = self._function(point)
        return self.values[point]

    @property
    def defined(self) -> list[float]:
        return sorted(point for point, value in self.values.items() if not math.isnan(value))

    def _signs(self) -> list[tuple[float, float]]:
        """Each point with the sign there, which is 0 for what is only rounding, and toward a faded end."""
        sizes = {point: abs(self.values[point]) for point in self.defined}
        least = _ROUNDING * max(sizes.values(), default=0)
        noise = _NOISE * max(sizes.values(), default=0)
        for end in self.faded_ends():
            inward = sorted(sizes, key=lambda point: abs(point - end))[1:]
            noisy = itertools.takewhile(lambda point: abs(self.values[point]) < noise, inward)
            sizes |= dict.fromkeys([end, *noisy], 0.0)
        return [(point, math.copysign(size > least, self.values[point])) for point, size in sizes.items()]

    def brackets(self) -> list[Bracket]:
        """One for each change of sign, and one for each run of zeros. A lone zero is a bracket of no width."""
        by_sign = itertools.groupby(self._signs(), key=lambda one: one[1])
        runs = [(sign, [point for point, _ in run]) for sign, run in by_sign]
        open_ends = {*self.defined[:1], *self.defined[-1:]}.difference(self._firm_ends)
        zeros = [(points[0], points[-1]) for sign, points in runs if not sign and open_ends.isdisjoint(points)]
        neighbours = itertools.pairwise(runs)
        return sorted(zeros + [(low[-1], high[0]) for (sign, low), (other, high) in neighbours if sign * other < 0])

    def faded_ends(self) -> list[float]:
        """Those of the search at which the function is next to nothing, with no root to show for it."""
        least = _FADED * max((abs(self.values[point]) for point in self.defined), default=0)
        ends = (end for end in (*self.defined[:1], *self.defined[-1:]) if end not in self._firm_ends)
        return [end for end in ends if self._may_fade and abs(self.values[end]) < least]

    def is_flat(self, bracket: Bracket) -> bool:
        low, high = bracket
        return low < high and not dict(self._signs())[low]

    def scan(self, points: Iterable[float]) -> None:
        """Also looks between them where two roots could hide: in a dip toward zero."""
        for point in points:
            self.at(point)
        signs = self._signs()
        for (low, before), (middle, sign), (high, after) in zip(signs, signs[1:], signs[2:]):
            depth, *sides = (abs(self.values[point]) for point in (middle, low, high))
            if before == sign == after != 0 and depth < min(sides) and depth < 2 * (max(sides) - depth):
                self._descend(low, high, sign)

    def _descend(self, low: float, high: float, sign: float) -> None:
        def height(point: float) -> float:
            return sign * value if not math.isnan(value := self.at(point)) else abs(self.values[low])

        options = {"maxiter": _DIP_STEPS, "xatol": 1e-4 * (high - low)}
        minimize_scalar(height, bounds=(low, high), method="bounded", options=options)

    def approach_edges(self) -> None:
        """Bisects toward each point where the function stops being defined, until its sign changes."""
        for inside, outside in itertools.pairwise(sorted(self.values)):
            if math.isnan(self.values[inside]) == math.isnan(self.values[outside]):
                continue
            if math.isnan(self.values[inside]):
                inside, outside = outside, inside
            for _ in range(_EDGE_STEPS):
                if self.brackets():
                    return
                middle = (inside + outside) / 2
                inside, outside = (inside, middle) if math.isnan(self.at(middle)) else (middle, outside)

    def slope(self, root: float, noise: float) -> float:
        """To the nearest point at which the value stands clear of its noise, or 0 if there is none."""
        clear = [point for point in self.defined if abs(self.values[point] - self.values[root]) > noise]
        other = min(clear, key=lambda point: abs(point - root), default=None)
        return 0.0 if other is None else (self.values[other] - self.values[root]) / (other - root)

    def root(self, bracket: Bracket, tolerance: float = 0.0) -> float:
        """By Brent's method, which stops early at a value within `tolerance` of zero. It may end on a jump."""
        low, high = bracket
        if low == high:
            return low
        tolerance = max(tolerance, 10 * _ROUNDING * abs(self.at(high) - self.at(low)))

        def blunted(point: float) -> float:
            value = self.at(point)
            return value if abs(value) > tolerance else 0.0  # also ends the search where it is undefined

        return float(brentq(blunted, low, high, xtol=1e-13 * (high - low), maxiter=_ROOT_STEPS, disp=False))
