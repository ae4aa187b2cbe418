"""The kernel that fits a smile, against SciPy; and that only the smiles which are read get fitted."""

import datetime

import numpy as np
import pytest
from scipy.optimize import least_squares

from ratesmith.autodiff.tape import constant, sweep
from ratesmith.formulas import hagan_sabr, sabr_fit
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from ratesmith.valuation.pricing import price
from ratesmith.valuation.requests import PriceRequest
from tests.support import markets
from tests.support.service import DEMO, EURIBOR, swap_terms, swaption

COUNT, DRAW = 60, np.random.default_rng(0)
FORWARD, ATM = DRAW.uniform(0.035, 0.08, COUNT), DRAW.uniform(0.004, 0.012, COUNT)
TIME, BETA = DRAW.choice([1 / 12, 1, 5, 20], COUNT), DRAW.choice([0, 0.5, 0.9], COUNT)
OFFSETS = np.zeros((COUNT, 16))
OFFSETS[:, :8] = np.array([-2, -1, -0.5, -0.25, 0.25, 0.5, 1, 2]) / 100
# Skewed parabolas with noise, which SABR cannot fit.
QUOTED = ATM[:, None] + OFFSETS * DRAW.uniform(-0.1, 0.2, (COUNT, 1)) + OFFSETS**2 * DRAW.uniform(0.2, 3, (COUNT, 1))
QUOTED += DRAW.normal(0, 2e-5, QUOTED.shape)
QUOTED[-6:] = ATM[-6:, None] + 0.15 * OFFSETS[-6:] - 1.5 * OFFSETS[-6:] ** 2  # concave: these take rho to its bound
AT_THE_EDGE = BETA.copy()  # one long smile then wants a rho and a nu at which alpha has no root
BETA[TIME == 20] = BETA[TIME == 20].clip(0, 0.5)
NO_START = np.full((COUNT, 2), np.nan)
CONSTANTS = {"offsets": OFFSETS, "beta": BETA, "time": TIME}


def fit(forward=FORWARD, atm=ATM, quoted=QUOTED, near=NO_START, **constants):
    return sabr_fit.solve(forward, atm, quoted, **CONSTANTS | constants, near=near)


def residuals(row, parameters):
    forward, (rho, nu) = np.full(8, FORWARD[row]), parameters
    alpha = hagan_sabr.alpha_from_atm(forward, ATM[row], rho, nu, beta=BETA[row], time=TIME[row])
    vols = hagan_sabr.normal_vol(forward, forward + OFFSETS[row, :8], alpha, BETA[row], rho, nu, time=TIME[row])
    return 1e4 * np.nan_to_num(vols.value - QUOTED[row, :8], nan=1)


def test_scipy_finds_no_better_fit():
    found = fit()
    assert (np.abs(found[:, 0]) == 0.99).any()
    for row in range(COUNT):
        best = least_squares(lambda x, row=row: residuals(row, x), [0, 0.3], bounds=([-0.99, 1e-3], [0.99, 10]))
        squares = (residuals(row, found[row, :2]) ** 2).sum()
        assert squares <= 2 * best.cost * (1 + 1e-7) and 1e8 * found[row, 2] == pytest.approx(squares, rel=1e-6)


def test_a_search_that_stalls_where_alpha_has_no_root_is_no_fit():
    assert np.isnan(fit(beta=AT_THE_EDGE)[:, 0]).nonzero()[0].tolist() == [13]


def test_the_general_solver_takes_over_from_a_hopeless_start():
    hopeless = np.tile([np.nan, 0.5], (COUNT, 1))
    assert np.isnan(sabr_fit.fit(FORWARD, ATM, QUOTED, **CONSTANTS, near=hopeless).value[:, 0]).all()
    assert fit(near=hopeless)[:, :2] == pytest.approx(fit()[:, :2], abs=1e-9)


def test_a_start_nearby_leads_to_the_same_fit():
    moved = {"forward": FORWARD + 0.005, "quoted": QUOTED + 2e-5}
    assert fit(**moved, near=fit()[:, :2])[:, :2] == pytest.approx(fit(**moved)[:, :2], abs=1e-9)


def test_a_single_quote_is_met():
    single = OFFSETS * (np.arange(16) == 6)
    found = fit(quoted=ATM[:, None] * 1.1 + 0 * single, offsets=single, time=np.full(COUNT, 2.0))
    assert np.sqrt(found[:, 2]).max() < 1e-8


def test_its_derivatives_match_bumps():
    given, weights = [constant(own) for own in (FORWARD, ATM, QUOTED)], DRAW.normal(size=(COUNT, 2))
    slopes = sweep([(sabr_fit.fitted(*given, **CONSTANTS, found=fit()), weights)], 1)
    for place, argument in enumerate(given):
        move = 1e-8 * DRAW.normal(size=argument.value.shape)
        up, down = (
            fit(*(own.value + side * move if own is argument else own.value for own in given)) for side in (1, -1)
        )
        expected = ((up - down)[:, :2] * weights).sum(1) / 2
        assert (slopes[argument] * move).reshape(COUNT, -1).sum(1) == pytest.approx(expected, rel=1e-4, abs=1e-11), (
            place
        )


def test_a_swaption_fits_four_smiles():
    given = markets.synthetic(smile=True)
    market = Market(datetime.date.fromisoformat(given["date"]), Snapshot.model_validate(given["snapshot"]))
    price(PriceRequest.model_validate({"market": DEMO, "trades": [swaption(swap_terms(start="3Y", end="7Y"))]}), market)
    is_done = market.swaption_cube(EURIBOR)._smiles._fits.is_done
    assert is_done.sum() == 4 < is_done.size
