"""Terms that can be priced, but that are probably not what was meant."""

from ratesmith.products.parts import Part, Right, Strip, plain_option
from ratesmith.schema import USUAL_RATES, USUAL_SPREAD, Notice


def doubts(part: Part, today: int) -> list[Notice]:
    odd = [
        leg.rate
        for leg in part.legs
        if abs(leg.rate) > USUAL_SPREAD
        and (leg.rule.kind == "float" or (leg.rule.kind == "fixed" and leg.rate > USUAL_RATES[1]))
    ]
    found = []
    if isinstance(option := plain_option(part), Strip):
        odd += [one.strike for one in option.options if one.strike > USUAL_RATES[1]]
    elif isinstance(option, Right) and not option.window and [date.day for date in option.dates] == [today]:
        detail = "its only exercise is on the market date; for a later one, give the underlying a start"
        found.append(Notice(code="expires_today", detail=detail))
    if odd:
        found.append(Notice(code="implausible_rate", detail=f"{odd[0]:g} is read as {odd[0]:.0%}; rates are decimals"))
    return found
