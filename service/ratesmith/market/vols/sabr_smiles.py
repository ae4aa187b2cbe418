"""Swaption vols away from the money, by a SABR fit of each quoted smile. A smile is fitted when it is first read."""

import copy
import math
from typing import Any, NamedTuple

import numpy as np
from typing_extensions import TypedDict

from ratesmith.arrays import Floats, Ints, Mask, bucket, places
from ratesmith.autodiff.tape import Deferred, Tracked, constant
from ratesmith.counters import SOLVES
from ratesmith.errors import RatesmithError
from ratesmith.formulas import hagan_sabr, sabr_fit
from ratesmith.formulas.black_bachelier import Options, Vols
from ratesmith.market.quote_vectors import BASIS_POINT, some
from ratesmith.market.vols.smiles import OUTSIDE, Query
from ratesmith.market.vols.swaption_grid import SwaptionGrid
from ratesmith.numerics.linear_interpolation import Corners
from ratesmith.schema import reply
from ratesmith.warning_log import Notice

POOR_FIT = 5 * BASIS_POINT
_REMEDY = 'give the smile a larger shift, or the type "linear"'
_HAIR = 1e-9  # of an offset


@reply
class SabrFit(TypedDict):
    """The SABR parameters of one quoted smile."""

    index: str
    """The floating rate of the underlying."""
    expiry: str
    """As quoted."""
    tenor: str
    """As quoted."""
    forward: float
    """The forward swap rate."""
    alpha: float
    """Solved so that the vol at the money is exact."""
    beta: float
    """Held."""
    rho: float
    """Fitted."""
    nu: float
    """Fitted."""
    shift: float
    """Held."""
    rms_error: float
    """Root mean square of the residuals away from the money, as a normal vol."""


class _Fits(NamedTuple):
    """By smile and scenario. Threads that race write the same numbers, and `is_done` last."""

    found: Floats  # by `sabr_fit.fit`: rho and nu come first, and are NaN if it failed
    rms: Floats
    lowest_offset: Floats  # among the quotes that are used
    is_done: Mask


class _Quoted(NamedTuple):
    """Smiles as the kernels of `sabr_fit` take them."""

    tracked: tuple[Tracked, Tracked, Tracked]
    constants: dict[str, Floats]


class SabrSmiles:
    """Rho and nu are fitted to each smile and interpolated between smiles. Alpha is then solved where it is used."""

    def __init__(self, grid: SwaptionGrid) -> None:
        self._beta, self._shift = grid.spec.smile.beta, grid.spec.smile.shift
        self._floor = -min(self._shift, grid.spec.shift if grid.spec.unit == "lognormal" else np.inf)
        wings = grid.offset.nonzero()[0]
        self._wings = wings = wings[grid.offset[wings].argsort(kind="stable")]
        self._nodes, self._smile = grid.smile_nodes, grid.smile_nodes.searchsorted(grid.node[wings])
        self._mesh, place = grid.mesh(self._nodes), places(self._smile, len(self._nodes))
        shape = len(self._nodes), bucket(place.max() + 1, sabr_fit.STRIKE_BUCKETS, "strikes of a smile")
        self._quotes, self._offsets = np.full(shape, wings[0]), np.zeros(shape)  # a row for each smile
        self._quotes[self._smile, place], self._offsets[self._smile, place] = wings, grid.offset[wings]
        self._highest_offset = self._offsets.max(1, initial=0)
        self._base: SabrSmiles | None = None
        self._start_on(grid)

    def _start_on(self, grid: SwaptionGrid) -> None:
        self._grid, shape = grid, (len(self._nodes), grid.curves.scenarios.count)
        self._fits = _Fits(np.full((*shape, 6), np.nan), np.full(shape, np.nan), np.zeros(shape), np.zeros(shape, bool))

    def moved(self, grid: SwaptionGrid) -> "SabrSmiles":
        moved = copy.copy(self)
        moved._start_on(grid)
        moved._base = self if grid.curves.scenarios.is_stack else None
        return moved

    def _used_offsets(self, smile: Ints, owner: Ints) -> Floats:
        """Zero for the quotes that are below the shift."""
        forward, offsets = self._grid.smile_forwards.read(smile, owner), self._offsets[smile]
        return offsets * (forward[:, None] + np.minimum(offsets, 0) > self._floor)

    def _quoted(self, smile: Ints, owner: Ints) -> _Quoted:
        """Each of these smiles must have a quote that is used."""
        grid, nodes = self._grid, self._nodes[smile]
        forward, time = grid.smile_forwards.take(smile, owner), grid.time[nodes]
        offsets = self._used_offsets(smile, owner)
        atm = self._normal_atm(Options(forward, forward, time), grid.atm_at(nodes, owner))
        vols = grid.quotes.take(self._quotes[smile], owner[:, None])
        if grid.spec.unit != "normal":
            row = np.arange(len(smile)).repeat(offsets.shape[1])
            options = Options(forward[row], forward[row] + offsets.ravel(), time[row])
            vols = grid.vols(vols.reshape(offsets.size)).as_normal(options).reshape(*offsets.shape)
        constants = {"offsets": offsets, "beta": np.full(len(smile), self._beta), "time": time}
        return _Quoted((forward + self._shift, atm, vols), constants)

    def _fit(self, smile: Ints, scenario: Ints) -> None:
        """Those of these that are not yet fitted."""
        fits = self._fits
        is_wanted = np.zeros_like(fits.is_done)
        is_wanted[smile, scenario] = True
        if not (is_wanted := is_wanted & ~fits.is_done).any():
            return
        SOLVES.labels("smile").inc()
        smile, scenario = is_wanted.nonzero()
        offsets = self._used_offsets(smile, scenario)
        if len(usable := np.flatnonzero(offsets.any(1))):
            cell, offsets = (smile[usable], scenario[usable]), offsets[usable]
            found = self._solved(*cell)
            fits.found[cell], fits.lowest_offset[cell] = found, offsets.min(1, initial=0)
            fits.rms[cell] = np.sqrt(found[:, 2] / np.count_nonzero(offsets, axis=1))
        fits.is_done[smile, scenario] = True

    def _solved(self, smile: Ints, scenario: Ints) -> Floats:
        """A scenario starts from its own market's fit. A market never starts from another's."""
        quoted, near = self._quoted(smile, scenario), np.full((len(smile), 2), np.nan)
        if self._base is not None:
            self._base._fit(smile, 0 * smile)
            is_good = self._base._fits.rms[smile, 0] < POOR_FIT
            near[is_good] = self._base._fits.found[smile[is_good], 0, :2]
        return sabr_fit.solve(*(own.value for own in quoted.tracked), **quoted.constants, near=near)

    def _parameters(self, smile: Ints, owner: Ints) -> Tracked:
        """Rho and nu of fitted smiles, each read on behalf of its owner."""
        found = self._fits.found[smile, owner % self._grid.curves.scenarios.count]

        def record() -> Tracked:
            _, first, pair = np.unique(owner * len(self._nodes) + smile, return_index=True, return_inverse=True)
            quoted, own = self._quoted(smile[first], owner[first]), found[first]
            return sabr_fit.fitted.recorded(own[:, :2], *quoted.tracked, **quoted.constants, found=own)[pair]

        return Deferred(found[:, :2], record)

    def _completed(self, options: Options, atm: Tracked, rho: Tracked, nu: Tracked) -> list[Tracked]:
        alpha = hagan_sabr.alpha_from_atm(options.forward, atm, rho, nu, beta=self._beta, time=options.time)
        return [alpha, constant(np.full(len(atm), self._beta)), rho, nu]

    def _normal_atm(self, options: Options, atm: Tracked) -> Tracked:
        return self._grid.vols(atm).as_normal(options._replace(strike=options.forward))

    def vols(self, query: Query) -> Vols:
        owner, scenarios = query.owner, self._grid.curves.scenarios
        corners = self._mesh.corners(query.options.time, query.tenor)
        smiles, owners = corners.points.ravel(), np.tile(owner, 4)
        self._fit(smiles, owners % scenarios.count)
        fitted = self._parameters(smiles, owners)
        if (failed := np.isnan(fitted.value[:, 0])).any():
            name = self._grid.name(self._nodes[smiles[failed.argmax()]])
            raise RatesmithError("vol_not_fitted", f"the {self._grid.spec.index} smile {name} is not fitted; {_REMEDY}")
        rho, nu = corners.blend(fitted[:, 0]), corners.blend(fitted[:, 1])

        options = hagan_sabr.shifted(query.options, self._shift, _REMEDY)
        parameters = self._completed(options, self._normal_atm(query.options, query.atm), rho, nu)
        if scenarios.is_stack:  # whose warnings nobody reads
            return Vols(hagan_sabr.positive_vol(options, parameters, _REMEDY))
        self._warn_of_strikes(query, corners)
        return Vols(hagan_sabr.checked(options, parameters, owner, query.warnings, _REMEDY))

    def _warn_of_strikes(self, query: Query, corners: Corners) -> None:
        smiles, offset = corners.points, query.options.strike.value - query.options.forward.value
        lowest, highest = self._fits.lowest_offset[smiles, 0].max(0), self._highest_offset[smiles].min(0)
        is_outside = (offset < lowest - _HAIR) | (offset > highest + _HAIR)
        query.warnings.add_where(is_outside, query.owner, "smile_extrapolated", OUTSIDE)
        rms = corners.blend(constant(self._fits.rms[smiles, 0])).value
        query.warnings.add_where(
            (rms > POOR_FIT) & (offset != 0),
            query.owner,
            "poor_fit",
            lambda at: f"SABR misses the nearby smile quotes by {rms[at] / BASIS_POINT:.1f} bp, root mean square",
        )

    def report(self) -> tuple[Floats, list[SabrFit], list[Notice]]:
        """The fitted value of every quote, or NaN; the parameters of each smile; and the warnings."""
        grid, spec, every = self._grid, self._grid.spec, np.arange(len(self._nodes))
        is_used = grid.forwards.value[grid.node[self._wings]] + np.minimum(grid.offset[self._wings], 0) > self._floor
        if not is_used.any():
            raise RatesmithError("vol_not_fitted", f"every {spec.index} smile quote is below the shift; {_REMEDY}")
        self._fit(every, 0 * every)
        used, smile = self._wings[is_used], self._smile[is_used]
        quoted = grid.options(used, smile)
        atm = self._normal_atm(quoted, grid.atm_at(self._nodes[smile], smile))
        options, (rho, nu) = hagan_sabr.shifted(quoted, self._shift, _REMEDY), self._fits.found[smile, 0, :2].T
        parameters = self._completed(options, atm, constant(rho), constant(nu))

        normal = hagan_sabr.normal_vol(options.forward, options.strike, *parameters, time=options.time)
        good = (normal.value > 0).nonzero()[0]
        fitted = np.where(grid.offset == 0, grid.quotes.value, np.nan)
        fitted[used[good]] = Vols(normal[good]).converted(quoted.take(good), spec.unit, spec.shift)

        smiles, first = np.unique(smile, return_index=True)
        columns = np.stack([quoted.forward.value, *(parameter.value for parameter in parameters)], 1)[first].tolist()
        fits: list[Any] = [
            {"index": spec.index, "expiry": grid.labels[node][0], "tenor": grid.labels[node][1]}
            | dict(zip(("forward", "alpha", "beta", "rho", "nu"), row), shift=self._shift, rms_error=rms)
            for node, row, rms in zip(self._nodes[smiles], columns, self._fits.rms[smiles, 0].tolist())
            if not math.isnan(rms)
        ]
        bent = used[hagan_sabr.negative_density(options, parameters) & ~np.isnan(rho)]
        return fitted, fits, self._warnings(np.sort(self._wings[~is_used]), bent)

    def _warnings(self, left_out: Ints, with_negative_density: Ints) -> list[Notice]:
        grid, rms, warnings = self._grid, self._fits.rms[:, 0], []

        def warn(code: str, text: str, names: list[str]) -> None:
            if names:
                warnings.append(Notice(code=code, detail=f"{grid.spec.index}: {text} {some(names)}"))

        warn("quotes_left_out", "quotes below the shift are left out:", [grid.ids[quote] for quote in left_out])
        warn("vol_not_fitted", "SABR cannot be fitted to", [grid.name(node) for node in self._nodes[np.isnan(rms)]])
        worst = np.argsort(-np.nan_to_num(rms))[: (rms > POOR_FIT).sum()]
        misses = [f"{grid.name(self._nodes[smile])} ({rms[smile] / BASIS_POINT:.1f} bp)" for smile in worst]
        warn("poor_fit", f"SABR misses by over {POOR_FIT / BASIS_POINT:g} bp, root mean square, at", misses)
        bent = [grid.name(node) for node in np.unique(grid.node[with_negative_density])]
        warn("negative_density", "SABR has a negative density at a quoted strike of", bent)
        return warnings
