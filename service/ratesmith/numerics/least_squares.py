"""Bounded least squares by damped Newton steps, and the derivative of its solution.

The solution is differentiated through its optimality condition J'r = 0, never through the iterations:

    d(solution) = -(J'J + sum r_i H_i)^-1 (J' dr + sum r_i dJ_i)

Parameters on a bound stay there. The second-order sums vanish for an exact fit. Otherwise they are forward
differences of the exact gradients, which spares every model the compilation of second derivatives.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ratesmith.arrays import Floats, Mask
from ratesmith.autodiff.tape import Node, Shared, Solved, Tracked, inputs, sweep
from ratesmith.memo import cached_property

EXACT = 1e-13  # residuals are rates or vols, so this is rounding error
_SOLVED = EXACT / 20
_MAX_ITERATIONS = 300
_DIFFERENCE = 1e-7


@dataclass(frozen=True)
class Problem:
    """Independent fits of one size, solved side by side. The arrays have a row per fit and a column per parameter.

    `residuals` maps all parameters, flattened, to all residuals, flattened. It reads the parameters on behalf of
    each residual's place in its fit. It reads the market on behalf of the same if there is one fit, and of the
    fit if there are several. Equal bounds hold a parameter; `scale` is a parameter's typical size.
    `sketch` is a cheap likeness of `residuals`, which lends the solver its curvature and never moves the solution.
    A `rugged` fit has parameters that can lose their effect, and would then leap about and stall the rest. So all are
    damped alike, in units of `scale`, and the last known curvature is always used.
    """

    residuals: Callable[[Shared], Tracked]
    start: Floats
    lower: Floats
    upper: Floats
    scale: Floats
    sketch: Callable[[Shared], Tracked] | None = field(default=None, kw_only=True)
    rugged: bool = field(default=False, kw_only=True)
    visited: list["_Point"] = field(default_factory=list, init=False)  # the solver's last point, for `Fit` to reuse


class _Point:
    """The residuals and their Jacobian at one set of parameters."""

    def __init__(self, problem: Problem, x: Floats) -> None:
        self.x = x
        self.parameters = Shared(x.ravel())
        with np.errstate(all="ignore"):
            self.output = problem.residuals(self.parameters)
        self.residuals = self.output.value.reshape(len(x), -1)

    @cached_property
    def jacobian(self) -> Floats:
        count = self.residuals.shape[1]
        with np.errstate(all="ignore"):
            found = sweep([(self.output, np.ones(len(self.output)))], count, only=self.parameters)
        return found[self.parameters].reshape(count, *self.x.shape).transpose(1, 0, 2)

    def all_gradients(self) -> dict[Node, Floats]:
        """Of a single fit: each residual's to the market. The same sweep gives `jacobian`."""
        found = inputs(sweep([(self.output, np.ones(len(self.output)))], len(self.output)))
        self.jacobian = found.pop(self.parameters)[None]
        return found

    def market_gradient(self, weights: Floats, owners: int) -> dict[Node, Floats]:
        return inputs(sweep([(self.output, weights.ravel())], owners, without=self.parameters))


def solve(problem: Problem, start: Floats | None = None, tolerance: float = 1e-10) -> Floats:
    """The best parameters found, to `tolerance` of their scale. The caller judges the fit by its residuals."""
    point = _Point(problem, np.clip(problem.start if start is None else start, problem.lower, problem.upper))
    if (root := _newton(problem, point)) is not None:
        problem.visited[:] = [root]
        return root.x
    likeness = replace(problem, residuals=problem.sketch or problem.residuals)
    x, residuals, jacobian = point.x, point.residuals, point.jacobian
    damping, curvature = np.zeros(len(x)), None
    busy = np.isfinite(residuals).all(1) & np.isfinite(jacobian).all((1, 2))
    for iteration in range(1, _MAX_ITERATIONS):
        busy &= np.abs(residuals).max(1) > _SOLVED
        # Gauss-Newton crawls where residuals stay large, so a slow fit pays for the full Hessian now and then.
        # One with a sketch starts near its solution, so it takes the sketch's early on.
        phase = (iteration - (1 + x.shape[1] // 4 if problem.sketch else 0)) % (2 * x.shape[1] + 8)
        if phase == 0 and busy.any():
            curvature = _curvature(likeness, x, _free(problem, x))
        step = _Step(
            problem,
            x,
            np.where(busy[:, None, None], jacobian, 0.0),
            damping,
            curvature if phase < 4 or problem.rugged else None,
        )
        trial = step.trial(np.where(busy[:, None], residuals, 0.0))
        move, exact = np.abs((trial - x) / problem.scale).max(1), np.abs(residuals).max(1) < EXACT
        busy &= move > np.where(exact, 1e-13, tolerance)
        if not busy.any():
            break
        point = _Point(problem, np.where(busy[:, None], trial, x))
        if np.abs(point.residuals).max() <= _SOLVED:
            x = point.x
            break
        better = _improves(point, residuals)
        busy &= better | ~(exact | (move < 1e-7))  # a failed tiny step has met rounding error
        for _ in range(2):
            if not (bent := busy & ~better & np.isfinite(point.residuals).all(1)).any():
                break
            # The step left a curved valley. Aim again, allowing for the bend that it revealed.
            allowed = point.residuals - (jacobian @ (point.x - x)[..., None])[..., 0]
            point = _Point(problem, np.where(bent[:, None], step.trial(np.where(bent[:, None], allowed, 0.0)), point.x))
            better = _improves(point, residuals)
        if better.any():
            better &= np.isfinite(point.jacobian).all((1, 2))
            jacobian = np.where(better[:, None, None], point.jacobian, jacobian)
            x, residuals = np.where(better[:, None], point.x, x), np.where(better[:, None], point.residuals, residuals)
        damping = np.where(better, np.where(damping > 1e-12, damping / 5, 0), np.maximum(damping * 10, 1e-8))
    problem.visited[:] = [point]
    return x


def _newton(problem: Problem, point: _Point) -> _Point | None:
    """The root of one square system, such as a bootstrap, if plain steps lead straight to it."""
    free = problem.lower[0] < problem.upper[0]
    if point.residuals.shape != (1, free.sum()):
        return None
    before, jacobian = np.inf, None
    while (size := np.abs(point.residuals).max()) > _SOLVED and size < before / 2:
        # With the old Jacobian, this step gains about as much as the last one did. That may be enough.
        if jacobian is None or not 0 < size**2 / before < _SOLVED / 10:
            jacobian = point.jacobian
        x = point.x.copy()
        try:
            x[0, free] -= np.linalg.solve(jacobian[0][:, free], point.residuals[0])
        except np.linalg.LinAlgError:
            return None
        if not ((problem.lower <= x) & (x <= problem.upper)).all():
            return None
        point, before = _Point(problem, x), size
    return point if size <= 4 * _SOLVED else None


def _improves(point: _Point, residuals: Floats) -> Mask:
    with np.errstate(all="ignore"):
        return (point.residuals**2).sum(1) <= (residuals**2).sum(1) * (1 + 1e-13)


class _Step:
    """The quadratic model of the cost around `x`."""

    def __init__(
        self, problem: Problem, x: Floats, jacobian: Floats, damping: Floats, curvature: Floats | None
    ) -> None:
        self._problem, self._x, self._transposed = problem, x, jacobian.transpose(0, 2, 1)
        hessian, identity = self._transposed @ jacobian, np.eye(x.shape[1])
        ridge = (hessian * (damping + 1e-15)[:, None, None] + 1e-300) * identity
        if problem.rugged:
            typical = (hessian.diagonal(0, 1, 2) * problem.scale**2).mean(1)
            ridge = (hessian * 1e-15 + 1e-300 + ((damping * typical)[:, None] / problem.scale**2)[:, None]) * identity
        if curvature is not None and problem.rugged:
            # Such a fit is rarely convex on its way. Mirroring the negative curvature keeps the step going downhill.
            free, scale = _free(problem, x), problem.scale
            both = free[:, :, None] & free[:, None, :]
            values, vectors = np.linalg.eigh(_restricted(hessian + curvature, free, scale) * both)
            lift = (vectors * (np.abs(values) - values)[:, None]) @ vectors.transpose(0, 2, 1)
            hessian = hessian + (curvature + lift / scale[:, :, None] / scale[:, None, :]) * both
        elif curvature is not None:
            convex = np.linalg.eigvalsh(_restricted(hessian + curvature, _free(problem, x), problem.scale))[:, 0] > 0
            hessian = hessian + curvature * convex[:, None, None]
        self._hessian = hessian + ridge

    def trial(self, residuals: Floats) -> Floats:
        """The next point. A parameter that would cross a bound stops on it, and the others adapt."""
        x, lower, upper, scale = self._x, self._problem.lower, self._problem.upper, self._problem.scale
        gradient = (self._transposed @ residuals[..., None])[..., 0]
        pinned = ((x <= lower) & (gradient >= 0)) | ((x >= upper) & (gradient <= 0))
        trial: Floats = x
        for _ in range(4):
            forced = (trial - x) * pinned
            pull = np.where(pinned, 0.0, gradient + (self._hessian @ forced[..., None])[..., 0]) * scale
            move = np.linalg.solve(_restricted(self._hessian, ~pinned, scale), -pull[..., None])[..., 0] * scale
            target = np.where(pinned, trial, x + move)
            trial = np.clip(target, lower, upper)
            if (trial == target).all():
                break
            pinned = pinned | (trial != target)
        return trial


def _restricted(matrix: Floats, free: Mask, scale: Floats) -> Floats:
    """The matrix in units of `scale`, with the identity in the rows and columns that are not free."""
    scaled = matrix * scale[:, :, None] * scale[:, None, :]
    return np.where(free[:, :, None] & free[:, None, :], scaled, np.eye(free.shape[1]))


def _free(problem: Problem, x: Floats) -> Mask:
    return (x > problem.lower) & (x < problem.upper)


def _neighbours(problem: Problem, point: _Point, free: Mask) -> Iterator[tuple[int, _Point, Floats, Floats]]:
    """For each parameter that is free in some fit: a point next door, the residuals over its distance, and the column
    of `_curvature` that it gives."""
    for column in np.flatnonzero(free.any(0)):
        shift = np.zeros_like(point.x)
        shift[:, column] = _DIFFERENCE * problem.scale[:, column]
        near, weights = _Point(problem, point.x + shift), point.residuals / shift[:, column, None]
        yield (
            int(column),
            near,
            weights,
            np.nan_to_num(np.einsum("bm,bmp->bp", weights, near.jacobian - point.jacobian)),
        )


def _curvature(problem: Problem, x: Floats, free: Mask) -> Floats:
    """The second-order part of the Hessian: the sum over residuals of r_i times the Hessian of r_i."""
    result = np.zeros((*x.shape, x.shape[1]))
    for column, _, _, found in _neighbours(problem, _Point(problem, x), free):
        result[:, :, column] = found
    return result


class Fit:
    """A solution on the tape.

    `parameters` depends on everything that the residuals read, and on `held`, an input that stands for the held
    parameters: its cotangent is the effect of moving one of them and fitting the others again.
    """

    def __init__(self, problem: Problem, solution: Floats) -> None:
        x, point = solution.reshape(problem.start.shape), problem.visited.pop() if problem.visited else None
        if point is None or (point.x != x).any():
            point = _Point(problem, x)
        self.residuals, self._problem, self._point = point.residuals, problem, point
        self.held = Shared(point.x.ravel())
        self.parameters = Solved(point.x.ravel(), partial(_jacobians, problem, point, self.held))

    def converged(self) -> Mask:
        """Whether each fit stands at a minimum, as its derivative assumes: no step promises to lower the cost."""
        point, residuals = self._point, np.nan_to_num(self.residuals)
        if np.abs(residuals).max() <= EXACT:
            return np.asarray(np.isfinite(self.residuals).all(1))
        jacobian = np.nan_to_num(point.jacobian)
        move = _Step(self._problem, point.x, jacobian, np.full(len(point.x), 1e-10), None).trial(residuals) - point.x
        promised = np.linalg.norm((jacobian @ move[..., None])[..., 0], axis=1)
        return promised <= 1e-4 * np.linalg.norm(residuals, axis=1) + 10 * EXACT


def _jacobians(problem: Problem, point: _Point, held: Shared) -> dict[Node, Floats]:
    direct = point.all_gradients() if len(point.x) == 1 else {}
    x, residuals, jacobian = point.x, point.residuals, point.jacobian
    (fits, size), free = x.shape, _free(problem, x) & (jacobian != 0).any(1)  # what moves no residual stays put
    exact = np.abs(residuals).max() <= EXACT
    pulls: dict[Node, Floats] = {}  # the derivative of J'r to each input

    def add(column: int | slice, gradients: dict[Node, Floats]) -> None:
        for node, gradient in gradients.items():
            pulls.setdefault(node, np.zeros((fits, size, len(node))))[:, column] += gradient

    if fits == 1:
        if exact and free.all() and residuals.size == size:
            # A square system: inverting J itself avoids squaring its condition number.
            return {node: -np.linalg.solve(jacobian[0], gradient) for node, gradient in direct.items()}
        add(slice(None), {node: jacobian[0].T @ gradient for node, gradient in direct.items()})
    else:
        for column in range(size):
            add(column, point.market_gradient(jacobian[:, :, column], fits))

    hessian = jacobian.transpose(0, 2, 1) @ jacobian
    if not exact:
        here = point.market_gradient(residuals, fits)
        for column, near, weights, found in _neighbours(problem, point, free):
            hessian[:, column, :] += found
            add(column, near.market_gradient(weights, fits))
            distance = _DIFFERENCE * problem.scale[:, column, None]
            add(column, {node: -gradient / distance for node, gradient in here.items()})

    scale = np.where(free, problem.scale, 0.0)
    inverse = np.linalg.inv(_restricted(hessian, free, problem.scale)) * scale[:, :, None] * scale[:, None, :]
    result = {node: -(inverse @ pull).reshape(x.size, -1) for node, pull in pulls.items()}
    if fits == 1:
        result[held] = (np.eye(size) - inverse[0] @ hessian[0]) * (problem.lower == problem.upper)
    return result
