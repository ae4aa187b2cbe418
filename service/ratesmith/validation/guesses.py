"""What a writer who has not read the manual probably meant. A guess is only ever offered, and never acted on."""

import difflib
import re
from collections.abc import Collection

_LONGEST = 80

# The desk's words for a field or a choice. A meaning is offered only where it is among the names that may stand there.
_SYNONYMS = {
    # measures
    "delta": "dv01 pv01 bpv ir01 ir_delta bucketed_delta key_rate key_rates duration rho risk greeks sensitivities",
    "theta": "carry decay time_decay",
    "gamma": "convexity",
    "cashflows": "flows cash_flows payments coupons",
    # models and methods
    "libor_market": "lmm bgm libor_market_model market_model",
    "hull_white": "hw hw1f hw1 lgm gsr hull_white_1f",
    "gaussian": "g2 g2++ g2pp hw2f two_factor",
    "black_karasinski": "bk",
    "quasi_gaussian": "cheyette qg",
    "stochastic_volatility": "heston",
    "bachelier": "normal",
    "black": "black76 black_76 black_scholes lognormal",
    "normal": "bachelier bp",
    "lognormal": "black",
    "monte_carlo": "mc simulation lsm lsmc",
    "grid": "pde tree lattice fd finite_difference",
    "analytic": "analytical closed_form formula",
    "paths": "n_paths num_paths simulations samples",
    "mean_reversion": "a kappa reversion",
    "volatility": "sigma vol",
    # products
    "swap": "irs ois vanilla_swap interest_rate_swap",
    "swaption": "bermudan european american bermudan_swaption european_swaption straddle option",
    "legs": "basis_swap",
    "fixed_bond": "bond",
    "zero_coupon_bond": "zcb zero",
    "structured_note": "frn floater note tarn snowball range_accrual",
    "structured_swap": "cms cms_swap",
    "cap": "caplet",
    # terms
    "type": "product instrument kind trade_type",
    "end": "maturity maturity_date end_date tenor term termination termination_date length",
    "start": "effective effective_date start_date forward_start expiry",
    "exercise": "expiry expiration exercise_date exercise_dates exercise_type style",
    "dates": "expiry expiration date",
    "style": "type",
    "fixed_rate": "rate strike coupon coupon_rate fixed",
    "strike": "rate fixed_rate cap_rate floor_rate",
    "notional": "amount nominal principal size face face_value quantity",
    "side": "direction pay_receive pay_fixed payer pay receive position option_type",
    "position": "side direction buy_sell",
    "index": "currency ccy curve floating_index float_index benchmark",
    "underlying": "swap",
    "fees": "premium upfront fee",
    "tags": "book desk trader counterparty strategy labels",
    "id": "name trade_id ref",
    "payer": "pay pay_fixed p buy long call",
    "receiver": "receive rec receive_fixed r sell short put",
    "long": "buy bought",
    "short": "sell sold written",
    "ACT/360": "a360 a/360 actual/360",
    "ACT/365F": "act/365 a365 a/365 a365f actual/365 actual/365_fixed",
    "ACT/ACT ISDA": "act/act actual/actual",
    "30/360": "bond_basis",
    "modified_following": "mf mod_following modfollowing",
    "following": "f",
    # requests
    "trades": "trade instruments positions deals book",
    "measures": "greeks risk risks sensitivities outputs metrics",
    "market": "market_data curve curves date as_of valuation_date",
    "date": "as_of asof valuation_date pricing_date",
    "value": "rate quote price vol",
    "solve_for": "field variable",
    "upsert": "trades add",
    "remove": "delete",
    "from_market": "from start from_date start_date previous",
}
_TENOR_WORDS = {
    "1W": "weekly",
    "1M": "monthly",
    "3M": "quarterly q",
    "6M": "semiannual semi_annual semiannually semi_annually semi half_yearly s",
    "1Y": "annual annually yearly a",
    "0D": "spot",
    "1D": "overnight on o/n",
}
_FIGURE = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?) ?(%|bps?|k|mm?|mn|mio|bn?)?", re.ASCII)
_SCALES = {"%": 1e-2, "k": 1e3, "b": 1e9, "bn": 1e9} | dict.fromkeys(("bp", "bps"), 1e-4)
_SCALES |= dict.fromkeys(("m", "mm", "mn", "mio"), 1e6)


def _plain(text: str) -> str:
    """In snake case."""
    return re.sub(r"[ -]+", "_", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", text[:_LONGEST].strip())).lower()


def _squeezed(text: str) -> str:
    return re.sub(r"[ _/-]", "", text[:_LONGEST].casefold())


def synonym(word: str, names: Collection[str]) -> str | None:
    """The name that is this word in another spelling, or that the desk calls so."""
    alike = (name for name in names if _squeezed(name) == _squeezed(word))
    meant = (name for name in names if _plain(word) in _SYNONYMS.get(name, "").split())
    return next(alike, None) or next(meant, None)


def nearest(word: str, names: Collection[str]) -> str | None:
    """A synonym, or else a name of which the word may be a slip."""
    by_letters = {name.casefold(): name for name in names}
    close = difflib.get_close_matches(word[:_LONGEST].casefold(), by_letters, 1, 0.75)
    return synonym(word, names) or (by_letters[close[0]] if close else None)


def tenor_meant(text: str) -> str | None:
    """`3M` for "quarterly", and `10Y` for "10 years"."""
    if match := re.fullmatch(r"(\d{1,4})_?(d|w|m|y)[a-z]*", _plain(text), re.ASCII):
        return f"{match[1]}{match[2].upper()}"
    return next((tenor for tenor, words in _TENOR_WORDS.items() if _plain(text) in words.split()), None)


def number_meant(text: str) -> float | None:
    """0.04 for "4%", and 10000000 for "10m". A lone comma may be a decimal mark, so it gives no guess."""
    text = text[:_LONGEST].strip().lower()
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3}){2,}(\.\d*)?", text)
    match = _FIGURE.fullmatch(text.replace(",", "") if is_grouped else text)
    return float(match[1]) * _SCALES.get(match[2], 1) if match else None


def offset_meant(text: str) -> float | None:
    """0 for "ATM" or "par", and 0.0025 for "ATM+25"."""
    squeezed = text[:_LONGEST].lower().replace(" ", "")
    match = re.fullmatch(r"(?:atmf?|par|fwd|forward)(?:([-+]\d{1,4}(?:\.\d+)?)(?:bps?)?)?", squeezed, re.ASCII)
    return float(match[1] or 0) * 1e-4 if match else None
