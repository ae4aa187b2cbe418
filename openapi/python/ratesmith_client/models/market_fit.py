from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from attrs import define as _attrs_define

from ..notebook.replies import described, fields_of
from ..types import UNSET, Unset

if TYPE_CHECKING:
    from ..models.notice import Notice
    from ..models.quote_fit import QuoteFit
    from ..models.sabr_fit import SabrFit


T = TypeVar("T", bound="MarketFit")


@_attrs_define(repr=False)
class MarketFit:
    """A built market, and how it fits its quotes.

    Attributes:
        date (str): The market date.
        version (str): A hash of the date and the snapshot.
        quotes (list[QuoteFit]): The fit of each quote. After a tick, of the curves' quotes only: vols are fitted when
            next needed.
        smiles (list[SabrFit]): The parameters of each SABR smile.
        warnings (list[Notice]): Poor fits, arbitrage, and vols that could not be fitted.
        name (str | Unset): Absent for an inline market.
    """

    date: str
    version: str
    quotes: list[QuoteFit]
    smiles: list[SabrFit]
    warnings: list[Notice]
    name: str | Unset = UNSET

    def to_dict(self) -> dict[str, Any]:
        date = self.date

        version = self.version

        quotes = []
        for quotes_item_data in self.quotes:
            quotes_item = quotes_item_data.to_dict()
            quotes.append(quotes_item)

        smiles = []
        for smiles_item_data in self.smiles:
            smiles_item = smiles_item_data.to_dict()
            smiles.append(smiles_item)

        warnings = []
        for warnings_item_data in self.warnings:
            warnings_item = warnings_item_data.to_dict()
            warnings.append(warnings_item)

        name = self.name

        field_dict: dict[str, Any] = {}

        field_dict.update({"date": date, "version": version, "quotes": quotes, "smiles": smiles, "warnings": warnings})
        if name is not UNSET:
            field_dict["name"] = name

        return field_dict

    @classmethod
    def from_dict(cls: type[T], src_dict: Mapping[str, Any]) -> T:
        from ..models.notice import Notice
        from ..models.quote_fit import QuoteFit
        from ..models.sabr_fit import SabrFit

        d = dict(src_dict)
        date = d.pop("date")

        version = d.pop("version")

        quotes = []
        _quotes = d.pop("quotes")
        for quotes_item_data in _quotes:
            quotes_item = QuoteFit.from_dict(quotes_item_data)

            quotes.append(quotes_item)

        smiles = []
        _smiles = d.pop("smiles")
        for smiles_item_data in _smiles:
            smiles_item = SabrFit.from_dict(smiles_item_data)

            smiles.append(smiles_item)

        warnings = []
        _warnings = d.pop("warnings")
        for warnings_item_data in _warnings:
            warnings_item = Notice.from_dict(warnings_item_data)

            warnings.append(warnings_item)

        name = d.pop("name", UNSET)

        market_fit = cls(date=date, version=version, quotes=quotes, smiles=smiles, warnings=warnings, name=name)

        return market_fit

    def __repr__(self) -> str:
        return described(type(self).__name__, fields_of(self))
