"""Terms that can be priced, but that are probably not what was meant."""

import math

from ratesmith.products.parts import Cash, Part, Right, Strip, plain_option
from ratesmith.schema import USUAL_RATES, USUAL_SPREAD, Notice

_HIGHEST = {"fixed": USUAL_RATES[1], "float": USUAL_SPREAD}


def doubts(part: Part, today: int) -> list[Notice]:
    found, odd = [], []
    for leg in part.legs:
        if abs(leg.rate) > _HIGHEST.get(leg.rule.kind, math.inf):
            odd.append(leg.rate)
    if isinstance(option := part if isinstance(part, Cash) else plain_option(part), Strip):
        odd += [one.strike for one in option.options if one.strike > USUAL_RATES[1]]
    elif isinstance(option, Right) and not option.window and [date.day for date in option.dates] == [today]:
        detail = "its only exercise is on the market date; for a later one, give the underlying a start"
        found.append(Notice(code="expires_today", detail=detail))
    if odd:
        found.append(Notice(code="implausible_rate", detail=f"{odd[0]:g} is read as {odd[0]:.0%}; rates are decimals"))
    return found
