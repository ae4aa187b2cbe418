"""Terms that can be priced, but that are probably not what was meant."""

import math
from collections.abc import Sequence

from ratesmith.conventions.dates import iso
from ratesmith.products.parts import CapletStrip, ExerciseRight, Part, TermWarning
from ratesmith.products.parts.barrier_option import BarrierOption
from ratesmith.products.term_warnings import leg_warnings
from ratesmith.schema import USUAL_RATES, USUAL_SPREAD
from ratesmith.warning_log import Notice

_HIGHEST = {"fixed": USUAL_RATES[1], "float": USUAL_SPREAD}


def trade_warnings(parts: Sequence[Part], today: int) -> list[Notice]:
    """Of one trade, with a warning for each code."""
    found = _of_main_part(parts[0], today)
    if parts[0].kind != "linear":
        found += _of_lapse(parts, today)
    for part in parts:
        found += part.warnings
    for part in parts[1:]:
        if any(leg.rule.kind == "payment" and leg.span.end == today for leg in part.legs):
            found.append(TermWarning("unused_term", "a fee on the market date counts as paid, and is left out"))
    if not found:
        return []
    details: dict[str, list[str]] = {}
    for code, detail in dict.fromkeys(found):
        details.setdefault(code, []).append(detail)
    return [Notice(code=code, detail="; ".join(own)) for code, own in details.items()]


def _of_lapse(parts: Sequence[Part], today: int) -> list[TermWarning]:
    """For an option with no date left, whose swap or bond would still run."""
    option = parts[0].inner if isinstance(parts[0], BarrierOption) else parts[0]
    if not (isinstance(option, ExerciseRight) and option.is_physical):
        return []
    if not option.last_fixing < today < option.legs[0].span.end:
        return []
    is_straddle = sum(part.kind != "linear" for part in parts) > 1
    remedy = "remove it and book the swap that it delivered" if is_straddle else "give exercised_on"
    detail = f"it is taken as lapsed on {iso(option.last_fixing)}; if it was exercised, {remedy}"
    return [TermWarning("exercise_not_recorded", detail)]


def _of_main_part(part: Part, today: int) -> list[TermWarning]:
    found: list[TermWarning] = []
    odd = []
    for leg in part.legs:
        if abs(leg.rate) > _HIGHEST.get(leg.rule.kind, math.inf):
            odd.append(leg.rate)
        if leg.notional_steps or leg.rate_steps or leg.span.roll_day or leg.rule.schedule.frequency is None:
            found += leg_warnings(leg, today)
    option = part.inner if isinstance(part, BarrierOption) else part
    if isinstance(option, CapletStrip):
        odd += [one.strike for one in option.options if one.strike > USUAL_RATES[1]]
    elif isinstance(option, ExerciseRight) and not option.window and [date.day for date in option.dates] == [today]:
        detail = "its only exercise is on the market date; for a later one, give the underlying a start"
        found.append(TermWarning("expires_today", detail))
    if odd:
        found.append(TermWarning("implausible_rate", f"{odd[0]:g} is read as {odd[0]:.0%}; rates are decimals"))
    return found
