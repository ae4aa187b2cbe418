"""Runs tasks through their engines in batches, and finds the trade to blame when one fails."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ratesmith.arrays import Floats, Ints
from ratesmith.calibration.fingerprints import fingerprint
from ratesmith.calibration.fitting import CalibratedModel, calibrated_model
from ratesmith.calibration.hull_white_bootstrap import BootstrappedModels
from ratesmith.cashflows.context import Context
from ratesmith.cashflows.coupons import Values
from ratesmith.cashflows.timing import Convexity
from ratesmith.conventions.dates import LAST_DAY, iso
from ratesmith.engines.analytic.convexity import CapletConvexity, GaussianConvexity, NoConvexity
from ratesmith.engines.base import PathShards, Priced, PricingNeeds
from ratesmith.errors import RatesmithError, UnavailableError
from ratesmith.market.market import Market
from ratesmith.market.view import CurveView
from ratesmith.memo import cached_property
from ratesmith.models.gaussian.dynamics import Gaussian
from ratesmith.numerics.threads import in_waves
from ratesmith.schema import digest
from ratesmith.valuation.grouping import Group, by_plan, grouped
from ratesmith.valuation.measures.first_order import Calibrated, Sensitivities, require_finite, sensitivities
from ratesmith.valuation.planning import Plan, Task, moves_bonds, without_convexity

_NUMBERS = 25_000  # in the tables of a batch that is bootstrapped: some forty Bermudans


@dataclass
class Batch:
    tasks: Sequence[Task]
    calibrated: Calibrated
    priced: Priced
    view: CurveView
    per_trade: bool

    @cached_property
    def samples(self) -> Floats:
        """The tasks' values, a row per replicate. A value that is not simulated has one row, which broadcasts."""
        return np.stack([value.value for value in self.priced.replicates or [self.priced.value]])

    @cached_property
    def risk(self) -> dict[str, Sensitivities]:
        owners = len(self.tasks) if self.per_trade else 1
        return sensitivities(self.priced, self.calibrated, owners * self.view.scenarios.count)


class _NotOnAStack(NoConvexity):
    def adjusted(self, values: Values, coupon: Ints, context: Context) -> Values:
        raise RatesmithError("unsupported_model", "a convexity is taken on one market at a time")


def _convexity(plan: Plan, calibrated: Calibrated, market: Market) -> Convexity | None:
    if market.curves.scenarios.is_stack:
        return _NotOnAStack(market, plan.currency) if plan.takes_convexity else None
    if plan.calibration.spec.needs_fit and not calibrated.is_fitted:  # fitted to nothing, it knows no vol
        return NoConvexity(market, plan.currency)
    if not plan.takes_convexity:
        return NoConvexity(market, plan.currency, is_partial=moves_bonds(plan.engine))
    if isinstance(calibrated.model, Gaussian):
        return GaussianConvexity(calibrated.model)
    return CapletConvexity(calibrated.model)


def price_batch(
    tasks: Sequence[Task], plan: Plan, calibrated: Calibrated, market: Market, view: CurveView, needs: PricingNeeds
) -> Batch:
    with np.errstate(all="ignore"):
        view = plan.calibration.view_of(calibrated.model, view)
        view.convexity = _convexity(plan, calibrated, market)
        name = digest([[task.trade, task.part.kind] for task in tasks]) if plan.engine.simulates else ""
        ahead = [needs._replace(name=name)] * plan.engine.simulates
        priced = plan.engine.price([task.part for task in tasks], calibrated.model, plan.method, view, *ahead)
    require_finite(priced.value.value)
    for owner, task in enumerate(tasks if calibrated.last_day < LAST_DAY else ()):
        if task.part.last_fixing > calibrated.last_day + 366:
            detail = f"the model was fitted to expiries up to {iso(calibrated.last_day)} only; see calibrate_to"
            view.warnings.add(owner, "model_extrapolated", detail)
    for owner, task in enumerate(tasks if plan.method.type != "replication" and not plan.is_cash else ()):
        if len(task.part.reference_rates) > plan.calibration.spec.rate_factors == 1:
            detail = "the trade observes several rates, which one factor moves as one; use libor_market or gaussian"
            view.warnings.add(owner, "too_few_factors", detail)
    batch = Batch(tasks, calibrated, priced, view, needs.per_trade)
    if needs.risk and not (needs.shards and needs.shards.batches):
        _ = batch.risk
    return batch


def attempt(
    group: Group, market: Market, estimate_fixings: bool, needs: PricingNeeds
) -> tuple[list[Batch], list[Task]]:
    """Prices what it can of a group that is bootstrapped, or is on a stack. Also the tasks that are left.

    Those go the long way, one fit and one market at a time, which also finds the words for any fault of theirs.
    """
    view, plan = market.curves.view(estimate_fixings), group.plan
    values_only = view.scenarios.is_stack and not needs.risk
    try:
        with np.errstate(all="ignore"):
            if not group.rights:
                return [
                    price_batch(group.tasks, plan, calibrated_model(plan.calibration, market)[0], market, view, needs)
                ], []
            models = BootstrappedModels(plan.calibration, group.rights, market, view, values_only)
        is_solved = models.solved.reshape(len(group.tasks), -1).all(1)
        if is_solved.all() or values_only:  # a value can be left out afterwards
            return [price_batch(group.tasks, plan, models, market, view, needs)], []
        rest, left = [group.chosen(np.flatnonzero(is_solved))], group.chosen(np.flatnonzero(~is_solved)).tasks
    except UnavailableError:
        raise
    except RatesmithError:
        rest, left = (list(group.halves()), []) if len(group.tasks) > 1 else ([], group.tasks)
    found = [attempt(one, market, estimate_fixings, needs) for one in rest if one.tasks]
    return [batch for batches, _ in found for batch in batches], left + [task for _, own in found for task in own]


def _may_do_without_convexity(plan: Plan) -> bool:
    """A model may fail on the caplets that a convexity needs, and yet price the trade itself. A closed form cannot."""
    return plan.takes_convexity and plan.calibration.spec.family != "gaussian"


@dataclass
class Runner:
    """Failures are kept by trade. Unless `skip` is set, the first one ends the run."""

    estimate_fixings: bool
    per_trade: bool
    skip: bool
    failures: dict[int, RatesmithError]

    def run(
        self,
        tasks: Iterable[Task],
        market: Market,
        with_risk: bool,
        details: bool = False,
        shards: PathShards | None = None,
    ) -> Iterator[Batch]:
        needs = PricingNeeds(with_risk, self.per_trade, details, shards)
        groups = grouped(tasks, market)
        shared = [group.tasks for group in groups if not group.rights]
        own = [one for group in groups if group.rights for one in group.batches(market.today, _NUMBERS)]
        for batches, left in in_waves(lambda group: attempt(group, market, self.estimate_fixings, needs), own):
            yield from batches
            shared += by_plan(left)
        for together in shared:
            yield from self._grouped(together, together[0].plan, market, needs)

    def _grouped(self, tasks: list[Task], plan: Plan, market: Market, needs: PricingNeeds) -> Iterator[Batch]:
        """If the plan's model cannot be fitted the tasks all fail, unless it was only for their convexity."""
        if self.failures and not self.skip:
            return
        if plan.engine.simulates:  # which parts share paths must not hang on the order of the book
            tasks.sort(key=lambda task: fingerprint(task.part))
        try:
            with np.errstate(all="ignore"):
                calibrated = calibrated_model(plan.calibration, market)[0]
        except UnavailableError:
            raise
        except RatesmithError as error:
            if plan.takes_convexity and (plain := without_convexity(plan)).calibration is not plan.calibration:
                yield from self._grouped(tasks, plain, market, needs)
            else:
                for task in tasks:
                    self.failures.setdefault(task.trade, error)
            return
        size = 1 if plan.method.setting("importance_sampling") else plan.engine.batch
        for start in range(0, len(tasks), size):
            yield from self._bisected(tasks[start : start + size], plan, calibrated, market, needs)

    def _bisected(
        self, tasks: Sequence[Task], plan: Plan, calibrated: CalibratedModel, market: Market, needs: PricingNeeds
    ) -> Iterator[Batch]:
        if self.failures and not self.skip:
            return
        try:
            batch = price_batch(tasks, plan, calibrated, market, market.curves.view(self.estimate_fixings), needs)
        except UnavailableError:
            raise
        except RatesmithError as error:
            if len(tasks) == 1 and _may_do_without_convexity(plan):
                yield from self._grouped(list(tasks), without_convexity(plan), market, needs)
            elif len(tasks) == 1:
                self.failures.setdefault(tasks[0].trade, error)
            else:
                yield from self._bisected(tasks[: len(tasks) // 2], plan, calibrated, market, needs)
                yield from self._bisected(tasks[len(tasks) // 2 :], plan, calibrated, market, needs)
        else:
            yield batch
