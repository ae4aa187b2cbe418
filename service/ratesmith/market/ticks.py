"""Changes to a stored snapshot."""

from collections.abc import Mapping

from pydantic import Field

from ratesmith.errors import RatesmithError
from ratesmith.market.snapshot import SECTIONS, Curve, Quoted, QuotePlace, Section, Snapshot, revalidated
from ratesmith.schema import Label, Number, example


class Tick(Quoted):
    """Changes to a stored snapshot. Quotes listed in full are added, or replace those with the same id."""

    model_config = example({"quotes": {"EUR-EURIBOR-6M/swap/10Y": 0.0265}})

    quotes: dict[Label, Number] = Field(default={}, max_length=50_000)
    """New values of existing quotes, by id."""
    curves: list[Curve] = Field(default=[], max_length=40)
    """Quotes to add to a curve, or a new curve. Settings that are left out stay as they are."""

    @property
    def adds_anything(self) -> bool:
        return bool(self.fixings) or any(getattr(self, name) for name in SECTIONS)

    def apply(self, snapshot: Snapshot, places: Mapping[str, QuotePlace] | None = None) -> Snapshot:
        if not self.adds_anything:
            return snapshot.with_values(self.quotes, places)
        fixings, tick = {**snapshot.fixings}, self.respelled(snapshot.spelling)
        for index, added in tick.fixings.items():
            fixings[index] = {**fixings.get(index, {}), **added}
        lists = {name: _merged(getattr(snapshot, name), getattr(tick, name)) for name in SECTIONS}
        return revalidated(Snapshot, {**dict(snapshot), **lists, "fixings": fixings}).with_values(self.quotes)


def _merged(sections: list[Section], additions: list[Section]) -> list[Section]:
    by_index = {section.index: section for section in sections}
    for added in additions:
        by_index[added.index] = _joined(by_index[added.index], added) if added.index in by_index else added
    return list(by_index.values())


def _joined(old: Section, added: Section) -> Section:
    fields = {**dict(old), **{name: getattr(added, name) for name in added.model_fields_set}}
    if any(fields.get(name) != getattr(old, name, None) for name in ("unit", "shift")):
        raise RatesmithError("invalid_terms", f"a tick cannot change the unit or shift of {old.index}'s vols")
    quotes = {quote.id_on(old.index): quote for section in (old, added) for quote in section.quotes}
    return revalidated(type(old), {**fields, "quotes": list(quotes.values())})
