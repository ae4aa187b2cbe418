"""The schema of a pricing reply."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from ratesmith.calibration.fitting import InstrumentFit
from ratesmith.formulas.black_bachelier import VolUnit
from ratesmith.market.readouts import MarketId
from ratesmith.schema import reply
from ratesmith.valuation.requests import AnyModel, MethodChoice
from ratesmith.warning_log import Notice

ByName = dict[str, float]


@reply
class PortfolioId(TypedDict):
    """A version of a stored portfolio."""

    name: str
    """The portfolio's name."""
    version: str
    """A hash of its trades."""


@reply
class OfBook(TypedDict):
    portfolio: NotRequired[PortfolioId]
    """The version that was used, if the request named a portfolio."""


@reply
class Gamma(TypedDict):
    """Second derivatives to the curves' quotes, times one basis point squared."""

    parallel: float
    """For a move of all rates together: the sum of the whole matrix, without the basis spreads."""
    cross: dict[str, ByName]
    """The symmetric matrix by quote id."""


@reply
class Risk(TypedDict):
    delta: NotRequired[ByName]
    """By curve quote: the derivative times one basis point, with everything recalibrated. Zeros are left out."""
    vega: NotRequired[ByName]
    """By vol quote: the derivative times one basis point, or one vol point for lognormal quotes."""
    model_risk: NotRequired[ByName]
    """By model parameter, per basis point (per vol point for `black`). Moving a held one refits the others."""
    std_error: NotRequired[float]
    """Of a simulated `pv`. The true value lies within 1.96 of these 95% of the time."""
    delta_std_error: NotRequired[ByName]
    """Of a simulated `delta`."""
    vega_std_error: NotRequired[ByName]
    """Of a simulated `vega`."""
    model_risk_std_error: NotRequired[ByName]
    """Of a simulated `model_risk`."""
    gamma_std_error: NotRequired[float]
    """Of a simulated parallel `gamma`."""
    theta_std_error: NotRequired[float]
    """Of a simulated `theta`."""
    gamma: NotRequired[Gamma]
    """To the curves' quotes."""
    theta: NotRequired[float]
    """The change to the next business day with quotes held, plus the cash paid meanwhile."""
    parallel_gamma: NotRequired[float]
    """The second derivative to a move of all rates together, times one basis point squared."""
    parallel_gamma_std_error: NotRequired[float]
    """Of a simulated `parallel_gamma`."""


@reply
class TradeError(TypedDict):
    """Why a trade was skipped."""

    code: str
    """Stable name of the kind of error."""
    detail: str
    """The cause and the remedy."""
    pointer: str
    """JSON pointer into the request."""


@reply
class ExerciseProbability(TypedDict):
    """The chance that exercise happens on one date."""

    date: str
    """The exercise date."""
    probability: float
    """On a grid, under the forward measure of the last payment, or of its own date if the model is not Gaussian.
    In a simulation, under the bank account's measure (a market model's rolls once in each of its periods); or with
    the terminal `numeraire`, under the forward measure of the trade's own last payment."""


@reply
class Cashflow(TypedDict):
    """One payment that is still to come. Receipts are positive."""

    type: Literal["fixed", "float", "principal", "payment", "option", "structured"]
    """`option` is the expected payoff of a period of a cap or a floor. The amounts of a structured trade are
    expected too, allowing for a target or a knock-out, but not for a call."""
    payment_date: str
    """When it is paid."""
    amount: float
    """Known, or projected."""
    discount_factor: float
    """To the payment date."""
    pv: float
    """The amount times the discount factor."""
    start: NotRequired[str]
    """Of the accrual period."""
    end: NotRequired[str]
    """Of the accrual period."""
    notional: NotRequired[float]
    """Negative on a leg that is paid."""
    accrual: NotRequired[float]
    """The period's year fraction."""
    rate: NotRequired[float]
    """The amount over notional and accrual: gearing and spread included."""
    index_rate: NotRequired[float]
    """The floating rate itself."""
    fixing_date: NotRequired[str]
    """Of a term rate, or of an overnight period's last fixing."""
    projected: NotRequired[bool]
    """Whether the floating rate still depends on the curve."""


@reply
class CopulaPoint(TypedDict):
    """What joins a spread's two rates on one day."""

    date: str
    """Of the fixing."""
    correlation: float
    """Given, or interpolated between the fits to the quoted expiries."""
    powers: list[float]
    """For `rate` and for `minus`. Both are 1 in the Gaussian copula."""


@reply
class LegConventions(TypedDict):
    """The conventions that a leg was priced with, defaults included."""

    type: Literal["fixed", "float", "structured"]
    """The kind of leg."""
    frequency: str
    """The length of a regular period, or `once`."""
    day_count: str
    """Of the accruals."""
    calendar: str
    """For accrual and payment dates."""
    business_day_convention: str
    """How dates that fall on a closed day move."""
    adjust_accruals: bool
    """Whether interest accrues on the adjusted dates."""
    stub: str
    """Where an irregular period goes."""
    roll: str
    """`same_day`, `month_end`, `imm`, or a day of the month."""
    payment_lag: int
    """In business days."""
    index: NotRequired[str]
    """The floating rate."""
    fixing_lag: NotRequired[int]
    """Of a term rate, in business days."""
    averaging: NotRequired[str]
    """Of an overnight rate."""
    lookback: NotRequired[int]
    """Of an overnight rate, in business days."""
    observation_shift: NotRequired[bool]
    """Of an overnight rate."""
    lockout: NotRequired[int]
    """Of an overnight rate, in business days."""


@reply
class TradeResult(Risk):
    """One trade's value and risk, and what they were computed with."""

    id: str
    """As given, or the trade's place in the list."""
    currency: str
    """Of every amount here. `XXX` for the generic indices, and for a skipped trade whose index is unknown."""
    pv: NotRequired[float]
    """The present value. A payment on the market date is not part of it."""
    error: NotRequired[TradeError]
    """In place of the figures, if the trade was skipped."""
    expired: NotRequired[bool]
    """Present if nothing is left to pay or to exercise."""
    par_rate: NotRequired[float]
    """The level fixed rate at which a swap or an FRA is worth nothing, fees aside."""
    annuity: NotRequired[float]
    """The value of a fixed rate of 1, per unit of the first notional. The cash annuity under cash settlement."""
    price: NotRequired[float]
    """Of a future."""
    accrued_interest: NotRequired[float]
    """Of a bond, up to the market date."""
    expiry: NotRequired[str]
    """Of a European."""
    forward: NotRequired[float]
    """A European's swap rate."""
    implied_vol: NotRequired[float]
    """A European's vol, in `vol_unit`."""
    vol_unit: NotRequired[VolUnit]
    """Of `implied_vol`."""
    vol_shift: NotRequired[float]
    """Of a lognormal `implied_vol`."""
    exercise_probabilities: NotRequired[list[ExerciseProbability]]
    """Of a callable, by date."""
    lower_bound: NotRequired[float]
    """Of a simulated callable's value: the low estimator less 1.96 of its errors."""
    upper_bound: NotRequired[float]
    """Of a simulated callable's value: the high estimator plus 1.96 of its errors."""
    duality_gap: NotRequired[float]
    """The high estimator less the low one."""
    copula: NotRequired[list[CopulaPoint]]
    """Of a replicated spread, for each fixing that is still to come."""
    cashflows: NotRequired[list[Cashflow]]
    """The trade's own payments, in order."""
    underlying_cashflows: NotRequired[list[Cashflow]]
    """With `cashflows`: the payments that exercise could bring to an option's holder."""
    start: NotRequired[str]
    """The first leg's adjusted start."""
    end: NotRequired[str]
    """The first leg's adjusted end."""
    discount_curve: NotRequired[str]
    """The index whose curve discounted the trade."""
    conventions: NotRequired[list[int]]
    """For each coupon leg, its place in the reply's `conventions`."""
    model: NotRequired[AnyModel]
    """With every parameter, so that it can be sent again as it is. A linear trade has `market`."""
    method: NotRequired[MethodChoice]
    """With the settings that were used."""
    calibration: NotRequired[list[InstrumentFit]]
    """The instruments that the model was fitted to."""
    warnings: list[Notice]
    """Approximations, extrapolations and poor fits behind this value."""
    strike: NotRequired[float]
    """The rate that a `strike_offset` came to. Risk holds it fixed."""
    group: NotRequired[str]
    """With `group_by`: the trade's value of that tag."""


@reply
class Totals(Risk):
    """The trades of one currency. If they use several types of model, `model_risk` names start with the type."""

    pv: float
    """The sum of the values."""
    excluded: NotRequired[list[str]]
    """The ids of the trades that were skipped."""


@reply
class PriceReply(OfBook):
    """Values and risk."""

    market: MarketId
    """The version that was used."""
    trades: list[TradeResult]
    """In the order of the request."""
    totals: dict[str, Totals]
    """By currency. Currencies are never added together."""
    conventions: list[LegConventions]
    """The distinct conventions of the trades' legs."""
    warnings: list[Notice]
    """About the curves that the trades used. A `summary` adds one of each kind that the trades have."""
    groups: NotRequired[dict[str, dict[str, Totals]]]
    """With `group_by`: by the tag's value, and then by currency."""
