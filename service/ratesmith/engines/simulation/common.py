"""What the simulation engines have in common: from parts to a simulation, and from its sums to a result."""

from collections.abc import Sequence

from ratesmith.arrays import Floats
from ratesmith.autodiff.tape import constant
from ratesmith.engines.base import Bounds, ExerciseProbabilities, Figures, Priced
from ratesmith.engines.cashflows import Flows
from ratesmith.engines.simulation.accumulator import PathAccumulator
from ratesmith.engines.simulation.methods import SMALL_BLOCK, Sampling
from ratesmith.engines.simulation.paths import Simulation
from ratesmith.errors import RatesmithError
from ratesmith.market.view import CurveView
from ratesmith.models.simulator import InitialDispersion, Stepping
from ratesmith.numerics.normals import Normals
from ratesmith.numerics.statistics import Z95, standard_error
from ratesmith.products.payoffs.script import script

# A lognormal value draws its mean from this many deviations out. Paths thin out there, and then never get there.
_WIDE, _TOO_WIDE = 1.75, 3.0


def simulation_of(
    parts: Sequence[object],
    model: object,
    method: Sampling,
    view: CurveView,
    spread: InitialDispersion = InitialDispersion(),
    bank_account: bool = False,
) -> Simulation:
    simulation = Simulation(
        [script(part, view, owner) for owner, part in enumerate(parts)], model, method, spread, bank_account
    )
    if simulation.accrues_roughly:
        detail = "the limit on steps leaves few in each overnight period, so it varies too little; ask for fewer dates"
        view.warnings.add(0, "approximation", detail)
    normals = Normals(simulation.steps, simulation.model.noises, (0, 6), sobol=False, antithetic=True)
    states = simulation.paths(normals.next_block(SMALL_BLOCK)(0)).states.value
    for owner, program in enumerate(simulation.programs):
        if not (deviation := program.largest_deviation(states)) < _TOO_WIDE:
            detail = "bond prices spread too far to simulate; check the model's volatility and mean reversion"
            raise RatesmithError("model_too_volatile", detail)
        if program.script.is_bridged and not simulation.model.is_gaussian:
            detail = "between looks, a continuous barrier takes the mean vol of all paths; compare with a high count"
            view.warnings.add(owner, "approximation", detail)
        if deviation > _WIDE:
            view.warnings.add(owner, "heavy_tails", "bond prices spread so far that the error may be understated")
    return simulation


def method_used(method: Sampling, simulation: Simulation, **settled: object) -> Sampling:
    """The method, with the steps that the model took in place of those asked for, and with what the engine settled."""
    no_steps = dict.fromkeys(Stepping.model_fields)
    return method.model_copy(update=no_steps | simulation.model.settings | settled)


def bounds(low: Floats, high: Floats | None, value: float, position: float) -> Bounds:
    """From the replicates of a low and a high estimator of the holder's value. `value` is the part's own."""
    from_low = position * float(low.mean() - Z95 * standard_error(low)) - value
    from_high = gap = None
    if high is not None:
        from_high = position * float(high.mean() + Z95 * standard_error(high)) - value
        gap = float((high - low).mean())
    return Bounds(from_low, from_high, gap) if position > 0 else Bounds(from_high, from_low, gap)


def result(
    simulation: Simulation,
    accumulator: PathAccumulator,
    by_row: Sequence[Floats],
    figures: list[Figures],
    today: int,
) -> Priced:
    """`by_row` is the mean of each script's rows: for a callable of being exercised, and then of its payments."""
    priced = Priced(constant(accumulator.means.mean(0)), figures, replicates=accumulator.replicates())
    flows, underlying = [], []
    for number, (program, means, own) in enumerate(zip(simulation.programs, by_row, figures)):
        made = program.script
        if not len(means):
            own.expired = True
        elif made.exercise_units is not None:
            own.exercise = ExerciseProbabilities(made.days, means[: len(made.days)])
        elif len(made.days):
            own.expiry = int(made.days[0])
        if len(made.days) and made.days[0] == today and means[0] > (0 if made.exercise_units is None else 0.5):
            priced.exercised_today.add(number)
        if made.coupons is not None and (made.pays_options or made.is_contingent):
            flows.append(Flows.expected(made.coupons, means[len(made.days) :], made.pays_options))
        elif made.coupons is not None:
            flows.append(Flows(made.coupons))
        if made.underlying is not None:
            underlying.append(Flows(made.underlying))
    priced.flows, priced.underlying = flows, underlying
    return priced
