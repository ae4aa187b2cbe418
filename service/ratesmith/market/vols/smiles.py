"""Swaption vols away from the money: what a smile is asked, and the linear kind. SABR is in `sabr_smiles.py`.

Both kinds read their quotes as offsets from the forward. When a curve moves, the smile therefore moves with the
forward and the quoted vols stay as they are: that is the dynamic behind delta.
"""

import copy
from typing import NamedTuple

import numpy as np

from ratesmith.arrays import Ints
from ratesmith.autodiff.tape import Tracked
from ratesmith.errors import RatesmithError
from ratesmith.formulas.black_bachelier import Options, Vols
from ratesmith.market.vols.swaption_grid import SwaptionGrid
from ratesmith.numerics.linear_interpolation import Axes
from ratesmith.warning_log import WarningLog

OUTSIDE = "the strike lies outside the quoted smile"


class Query(NamedTuple):
    """Swaptions to read a smile for. `atm` is their vol at the money, in the unit of the quotes."""

    options: Options
    tenor: Tracked
    atm: Tracked
    owner: Ints
    warnings: WarningLog


class LinearSmiles:
    """Each quote's spread over the vol at the money: linear in the strike offset, and flat beyond the last."""

    def __init__(self, grid: SwaptionGrid) -> None:
        self._grid = grid
        wings = grid.offset.nonzero()[0]
        self._nodes, smile = np.unique(grid.node[wings], return_inverse=True)
        self._mesh, count = grid.mesh(self._nodes), len(self._nodes)
        # Every smile also passes through a spread of zero at the money.
        self._offsets = Axes(np.append(smile, np.arange(count)), np.append(grid.offset[wings], np.zeros(count)))
        self._quote = np.append(wings, np.full(count, -1))

    def moved(self, grid: SwaptionGrid) -> "LinearSmiles":
        moved = copy.copy(self)
        moved._grid = grid
        return moved

    def vols(self, query: Query) -> Vols:
        grid, corners = self._grid, self._mesh.corners(query.options.time, query.tenor)
        smile, each = corners.points.ravel(), np.tile(np.arange(len(query.owner)), 4)
        offset, owner = (query.options.strike - query.options.forward)[each], query.owner[each]
        atm, bracket = grid.atm_at(self._nodes[smile], owner), self._offsets.bracket(smile, offset)
        query.warnings.add_where(bracket.outside, owner, "smile_extrapolated", OUTSIDE)

        def spread(point: Ints) -> Tracked:
            quote = self._quote[point]
            return (grid.quotes.take(np.maximum(quote, 0), owner) - atm) * (quote >= 0)

        vol = query.atm + corners.blend(bracket.blend(spread))
        if (vol.value <= 0).any():
            raise RatesmithError(
                "vol_not_fitted", "the smile's spread outweighs the vol at the money; quote this smile"
            )
        return grid.vols(vol)
