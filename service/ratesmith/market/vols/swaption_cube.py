"""The swaption cube: vols at the money from the quoted grid, and a smile around them if there is one."""

import copy

import numpy as np

from ratesmith.arrays import Ints
from ratesmith.autodiff.tape import Shared, Tracked
from ratesmith.formulas.black_bachelier import Options, Vols, butterflies
from ratesmith.market.curves import Curves
from ratesmith.market.quote_vectors import QuoteFit, quote_fits, some
from ratesmith.market.snapshot import SwaptionVols
from ratesmith.market.vols.sabr_smiles import SabrFit, SabrSmiles
from ratesmith.market.vols.smiles import LinearSmiles, Query
from ratesmith.market.vols.swaption_grid import SwaptionGrid
from ratesmith.warning_log import Notice, WarningLog


class SwaptionCube:
    def __init__(self, spec: SwaptionVols, curves: Curves) -> None:
        self.grid = SwaptionGrid(spec, curves)
        self.ids = self.grid.ids
        kind = SabrSmiles if spec.smile.type == "sabr" else LinearSmiles
        self._smiles: SabrSmiles | LinearSmiles | None = kind(self.grid) if self.grid.offset.any() else None

    def moved(self, quotes: Shared, curves: Curves) -> "SwaptionCube":
        """As a `Surface` is."""
        moved = copy.copy(self)
        moved.grid = self.grid.moved(quotes, curves)
        moved._smiles = self._smiles and self._smiles.moved(moved.grid)
        return moved

    def vols(self, options: Options, tenor: Tracked, owner: Ints, warnings: WarningLog) -> Vols:
        """`tenor` is the length of each swap in years."""
        atm, corners = self.grid.atm(options.time, tenor, owner)
        detail = f"the expiry or the tenor lies outside the {self.grid.spec.index} swaption vols, which are held flat"
        warnings.add_where(corners.outside, owner, "vol_extrapolated", detail)
        if self._smiles is None:
            return self.grid.vols(atm)
        return self._smiles.vols(Query(options, tenor, atm, owner, warnings))

    @property
    def lowest_strike(self) -> float:
        spec = self.grid.spec
        smile = spec.smile.shift if isinstance(self._smiles, SabrSmiles) else np.inf
        return -min(smile, spec.shift if spec.unit == "lognormal" else np.inf)

    def report(self) -> tuple[list[QuoteFit], list[SabrFit], list[Notice]]:
        grid, quotes = self.grid, self.grid.quotes
        grid.curves.place(grid.spec.index)
        fitted = quotes.value.copy()
        fits: list[SabrFit] = []
        warnings: list[Notice] = []
        if isinstance(self._smiles, SabrSmiles):
            fitted, fits, warnings = self._smiles.report()
        if self._smiles is not None or grid.spec.unit == "lognormal":
            lowest = grid.forwards.value[grid.node] + np.minimum(grid.offset, 0)
            valid = (lowest + grid.spec.shift > 0) | (grid.spec.unit == "normal")
            if (lost := ~valid & ~np.isnan(fitted)).any():
                ids = some([self.ids[place] for place in np.flatnonzero(lost).tolist()])
                warnings.append(
                    Notice(code="vol_not_fitted", detail=f"the forward or strike is below the shift: {ids}")
                )
                fitted[lost] = np.nan
            kept = valid.nonzero()[0]
            options = grid.options(kept, kept)
            calls = grid.vols(quotes.take(kept, kept)).time_value(options).value + np.maximum(-grid.offset[kept], 0)
            if len(bent := kept[butterflies(grid.offset[kept], calls, grid.node[kept])]):
                ids = some([self.ids[place] for place in bent])
                warnings.append(
                    Notice(code="butterfly_arbitrage", detail=f"prices are not convex in the strike at {ids}")
                )
        return quote_fits(self.ids, quotes.value, fitted), fits, warnings
