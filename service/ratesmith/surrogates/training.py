"""Trains a surrogate on one path from each of many states, and tests it on many paths from each of a few."""

from typing import Any

import numpy as np

from ratesmith.arrays import Floats, floats
from ratesmith.autodiff.tape import constant, sweep
from ratesmith.engines.simulation.estimator import Estimator
from ratesmith.engines.simulation.methods import BLOCK
from ratesmith.errors import RatesmithError
from ratesmith.exposure.burn_in import STILL, BurnIn
from ratesmith.exposure.setup import SimulatedPortfolio
from ratesmith.interruption import report_progress
from ratesmith.market.market import Market
from ratesmith.models.simulator import InitialDispersion
from ratesmith.numerics.learning.differential_regression import Samples, learn
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.smoothing import Smoothing
from ratesmith.numerics.threads import in_parallel
from ratesmith.products.payoffs.observables import Probe
from ratesmith.schema import digest
from ratesmith.surrogates.schemas import Surrogate, SurrogateRequest
from ratesmith.valuation.planning import ModelSource

_RULE_PATHS = 32768  # differentials hold the exercise rule fixed, so they feel its errors to first order
_TRAINING, _TEST_STATES, _TEST_PATHS, _RULE = 20, 21, 22, 23  # streams of random numbers


class _Sampler:
    def __init__(self, request: SurrogateRequest, portfolio: SimulatedPortfolio) -> None:
        probes = [
            Probe(one, portfolio.index, portfolio.discount, portfolio.view.today) for one in request.observables or ()
        ]
        self.simulation = simulation = portfolio.simulation(
            [*portfolio.parts, *probes], InitialDispersion(request.burn_in_years, request.widening)
        )
        self._trades = simulation.programs[: len(portfolio.parts)]
        self._probes = simulation.programs[len(portfolio.parts) :]
        self.burn_in = BurnIn(simulation, request.burn_in_years, request.seed)
        simulation.starts = next(self.burn_in.blocks(1, request.widening, _RULE))[0]
        self._estimator = Estimator(simulation, portfolio.method)
        self._covariance = np.atleast_2d(np.cov(simulation.starts))
        names = simulation.model.state_names
        moving = (simulation.starts.std(1) > STILL)[:-1].nonzero()[0]
        if not len(moving):
            raise RatesmithError("invalid_terms", "the model has no volatility, so there is nothing to learn", "/model")
        self._states = [row for row in moving.tolist() if not probes or names[row].startswith("variance")]
        self.names = [probe.name for probe in probes] + [names[row] for row in self._states]

    def payoffs(self, starts: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """Each path's, and its derivative to the path's own start."""
        start = constant(starts[None])
        paths, weighted = self.simulation.paths(normals, start), []
        for number, program in enumerate(self._trades):
            weighted += self._estimator.plain(number, program, program.observe(paths.states, Smoothing()), paths)[0]
        values = sum((rows.value * weights).sum(0) for rows, weights in weighted)
        return floats(values), sweep(weighted, 1).get(start, 0 * start.value)[0]

    def samples(self, starts: Floats, values: Floats, slopes: Floats) -> Samples:
        """In terms of the inputs. Where observables leave the state open, it moves as it did in the burn-in."""
        if not self._probes:
            return Samples(starts[self._states].T, values, slopes[self._states].T)
        start, count = constant(starts[None]), starts.shape[1]
        states = self.simulation.model.coordinates(start)
        rows = [probe.script.payoffs(probe.observe(states, Smoothing())) for probe in self._probes]
        own = np.eye(len(starts))[self._states, :, None].repeat(count, 2)
        jacobian = np.array([*(sweep([(row, np.ones((1, count)))], 1)[start][0] for row in rows), *own]).transpose(
            2, 0, 1
        )
        inputs = np.vstack([*(row.value for row in rows), starts[self._states]]).T
        moves = jacobian @ self._covariance
        gram = moves @ jacobian.transpose(0, 2, 1)
        gram += (1e-10 * gram + 1e-40) * np.eye(gram.shape[1])
        return Samples(inputs, values, np.linalg.solve(gram, moves @ slopes.T[..., None])[..., 0])

    def reference(self, starts: Floats, blocks: int, seed: int) -> tuple[Samples, Floats]:
        """Also each value's error. Every block is its own scramble."""
        simulation = self.simulation
        points = Normals(simulation.steps, simulation.model.noises, (seed, _TEST_PATHS), sobol=True).next_block(BLOCK)

        def value(place: int) -> tuple[Floats, Floats]:
            start = starts[:, [place]].repeat(BLOCK, 1)
            values, slopes = zip(*(self.payoffs(start, points(place * blocks + block)) for block in range(blocks)))
            report_progress(0.6 + 0.4 * place / starts.shape[1])
            return np.mean(values, axis=1), np.mean(slopes, axis=(0, 2))

        values, slopes = map(floats, zip(*in_parallel(value, range(starts.shape[1]))))
        return self.samples(starts, values.mean(1), slopes.T), values.std(1, ddof=1) / np.sqrt(blocks)


def _rms(values: Floats) -> Any:
    return np.sqrt((values**2).mean(0)).tolist()


def train(request: SurrogateRequest, market: Market, records: ModelSource) -> tuple[Surrogate, dict[str, Any]]:
    """The reply, and what must be kept beside it in order to predict."""
    portfolio = SimulatedPortfolio(request, market, records, training_paths=_RULE_PATHS)
    sampler, blocks, count = _Sampler(request, portfolio), [], request.training_paths // BLOCK
    for starts, normals in sampler.burn_in.blocks(count, request.widening, _TRAINING):
        blocks.append(sampler.samples(starts, *sampler.payoffs(starts, normals)))
        report_progress(0.2 * len(blocks) / count)
    training = Samples(*map(np.concatenate, zip(*blocks)))
    fitted = learn(training, request.estimator, request.seed, progress=lambda done: report_progress(0.2 + 0.4 * done))

    starts = next(sampler.burn_in.blocks(1, 1.0, _TEST_STATES))[0][:, : request.test_states]
    test, noise = sampler.reference(starts, request.test_paths // BLOCK, request.seed)
    values, slopes = fitted(test.inputs)
    today = sampler.simulation.initial.value[:, None]
    ranges = sampler.samples(today, today[0], today).inputs[0], training.inputs.min(0), training.inputs.max(0)
    used = {"components": fitted.turn.shape[1]} | ({"degree": fitted.degree} if fitted.degree else {})
    reply: Any = portfolio.described() | {
        "id": digest([market.name, market.version, request.model_dump(mode="json", exclude={"market"})]),
        "estimator": request.estimator.model_dump(exclude_none=True) | used,
        "inputs": [
            {"name": name, "today": now, "lowest": lowest, "highest": highest}
            for name, now, lowest, highest in zip(sampler.names, *(column.tolist() for column in ranges))
        ],
        "accuracy": {
            "pv": _rms(values - test.values),
            "worst_pv": float(np.abs(values - test.values).max()),
            "reference": _rms(noise),
            "sensitivities": _rms(slopes - test.slopes),
        },
        "test": {"inputs": test.inputs.tolist(), "pv": test.values.tolist(), "sensitivities": test.slopes.tolist()},
    }
    return reply, {"fitted": fitted.document(), "radius": float(fitted.distance(training.inputs).max())}
