"""What the keys of ORE's market format stand for. They come with no curve definitions, so names decide the index."""

import datetime
import re
from typing import NamedTuple

from ratesmith.conventions import dates
from ratesmith.conventions.indices import built_in_index
from ratesmith.imports.draft import Document, Part
from ratesmith.imports.spellings import date_readings, tenor_of

# An unnamed overnight quote is on the currency's older rate.
_OVERNIGHT = {"USD": "USD-FEDFUNDS", "EUR": "EUR-EONIA", "GBP": "GBP-SONIA", "JPY": "JPY-TONA", "CHF": "CHF-SARON"}
_RISK_FREE = {**_OVERNIGHT, "USD": "USD-SOFR", "EUR": "EUR-ESTR"}
_ALL_OVERNIGHT = {*_OVERNIGHT.values(), *_RISK_FREE.values()}
_SPOT = ("0D", "1D", "2D")  # ORE takes the spot lag from its conventions, whichever of these the key has


class Entry(NamedTuple):
    """A quote without its value."""

    part: Part
    index: str  # type: ignore[assignment]
    terms: Document


class UnusableError(Exception):
    """The reason to skip a line: a code and a detail."""


def _index(currency: str, names: list[str], tenor: str, unnamed: dict[str, str] = _OVERNIGHT) -> str:
    if names:
        found = built_in_index(names[0]) or built_in_index(names[0] + tenor)
    else:
        found = unnamed.get(currency) if tenor == "1D" else built_in_index(f"{currency}-EURIBOR-{tenor}")
    if not found or not found.startswith(currency):
        raise UnusableError("unknown_index", f"no built-in index is {' '.join([currency, *names, tenor])[:80]}")
    return found


def _paying(currency: str, names: list[str], tenor: str) -> str:
    """The index, which must be of the key's tenor: SOFR with 3M is a term rate, or a swap that pays quarterly."""
    index = _index(currency, names, tenor)
    is_own_tenor = (
        tenor in ("1D", "1Y", "12M") if index in _ALL_OVERNIGHT else built_in_index(f"EURIBOR-{tenor}") == index
    )
    if not is_own_tenor:
        raise UnusableError("unknown_index", f"no built-in index is {index} with the tenor {tenor[:20]}")
    return index


def _imm(month: str, later: int = 0) -> str:
    first = datetime.date.fromisoformat(f"{month}-01")
    return dates.iso(int(dates.third_wednesday(int(dates.MONTH[dates.day_number(first)]) + later)))


def _when(text: str) -> str:
    return str(min(found.values())) if re.fullmatch(r"[\d-]+", text) and (found := date_readings(text)) else text


def _is_month(text: str) -> bool:
    return bool(re.fullmatch(r"(19[7-9][0-9]|2[01][0-9]{2})-(0[1-9]|1[0-2])", text))


def _number(text: str) -> float:
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)(E[-+]?[0-9]{1,2})?", text[:40]):
        raise UnusableError("unsupported", f"{text[:40]!r} in a key is not a strike")
    return float(text[:40])


def entry(key: str) -> Entry:
    match key.upper().split("/"):
        case ["MM", "RATE", currency, *names, start, term] if len(names) < 2:
            index = _index(currency, names, term)
            usual = start == "0D" if index in _ALL_OVERNIGHT else start in _SPOT
            terms = {} if usual else {"start": start}
            is_own_tenor = term == "1D" or built_in_index(f"EURIBOR-{term}") == index
            return Entry("curves", index, {"type": "deposit", **terms, **({} if is_own_tenor else {"tenor": term})})
        case ["FRA", "RATE", currency, *names, start, term] if len(names) < 2:
            return Entry("curves", _paying(currency, names, term), {"type": "fra", "start": start})
        case ["IR_SWAP", "RATE", currency, *names, start, tenor, term] if len(names) < 2:
            terms = {} if start in _SPOT else {"start": _when(start)}
            terms |= {"tenor": term} if tenor_of(term) else {"end": _when(term)}
            return Entry("curves", _paying(currency, names, tenor), {"type": "swap", **terms})
        case ["BASIS_SWAP", "BASIS_SPREAD", one, other, currency, *names, term] if len(names) < 2:
            return _basis(currency, (one, other), names, term)
        case ["MM_FUTURE", "PRICE", currency, month, _, tenor] if _is_month(month):
            return Entry("curves", _index(currency, [], tenor), {"type": "future", "start": _imm(month)})
        case ["OI_FUTURE", "PRICE", currency, month, contract, "1M" | "3M" as tenor] if _is_month(month):
            index = _index(currency, [], "1D", _OVERNIGHT if re.search("FF|ZQ", contract) else _RISK_FREE)
            # The month is the one in which the contract ends.
            terms = {"start": _imm(month, -3)} if tenor == "3M" else {"start": f"{month}-01", "averaging": "averaged"}
            return Entry("curves", index, {"type": "future", **terms})
        case ["SWAPTION", "RATE_NVOL", currency, *names, expiry, tenor, "ATM"] if len(names) < 2:
            return Entry("swaption_vols", _index(currency, names, "6M"), {"expiry": expiry, "tenor": tenor})
        case ["SWAPTION", "RATE_NVOL", currency, *names, expiry, tenor, "SMILE", offset] if len(names) < 2:
            away = {"strike_offset": _number(offset)} if _number(offset) else {}
            return Entry("swaption_vols", _index(currency, names, "6M"), {"expiry": expiry, "tenor": tenor, **away})
        case ["CAPFLOOR", "RATE_NVOL", currency, *names, term, tenor, "0", "0", strike] if len(names) < 2:
            return Entry(
                "cap_vols", _index(currency, names, tenor, _RISK_FREE), {"tenor": term, "strike": _number(strike)}
            )
    raise UnusableError("unsupported", f"keys such as {key[:100]} are not read")


def _basis(currency: str, tenors: tuple[str, str], names: list[str], term: str) -> Entry:
    """The second index's swap rate less the first's: the longer tenor's, or the one that is named last."""
    if tenors == ("1D", "1D"):
        pair = names[0].split("_", 1) if names else []
        if len(pair) != 2:
            raise UnusableError("unknown_index", "an overnight basis needs a name such as SOFR_FedFunds")
        first, second = (_index(currency, [name], "1D") for name in pair)
    else:
        # A name may only label the curve, but one that has an overnight index in it is about that leg.
        overnight = [name for name in re.split(r"[-_]", "".join(names)) if built_in_index(name) in _ALL_OVERNIGHT]
        indices = {tenor: _index(currency, overnight if tenor == "1D" else [], tenor) for tenor in tenors}
        first, second = (indices[t] for t in sorted(tenors, key=lambda t: (t[-1] != "D", t[-1] == "Y", len(t), t)))
    if first == second:
        raise UnusableError("unsupported", f"the basis has {first} on both sides")
    return Entry("curves", second, {"type": "basis_swap", "tenor": term, "other_index": first, "spread_on": "other"})
