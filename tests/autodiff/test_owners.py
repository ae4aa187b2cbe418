"""The check of the rule of owners is in force, and can fail."""

import numpy as np
import pytest

import ratesmith
from ratesmith.autodiff.tape import Shared, share, sweep
from ratesmith.market.view import CurveView
from tests.support import markets
from tests.support.owners import OwnersMixed
from tests.support.service import swap

EACH = np.arange(3)
MIXTURES = {
    "a gather": lambda x: x * x[np.array([1, 2, 0])],
    "a running sum": lambda x: x.cumsum(),
    "a sum into another's total": lambda x: x.sum_by(np.array([0, 0, 2]), 3),
    "a broadcast": lambda x: x * x[:1],
    "a slight leak": lambda x: x + 1e-5 * x[::-1],
}


@pytest.mark.parametrize("mixed", MIXTURES.values(), ids=MIXTURES)
def test_owners_that_mix_are_caught(mixed):
    output = mixed(Shared(np.array([1.0, 2, 3])).take(EACH, EACH))
    sweep([(output, np.ones(3))], 1)  # a total has no owners to mix
    with pytest.raises(OwnersMixed):
        sweep([(output, np.ones(3))], 3)


def test_owners_may_meet_in_a_shared_vector():
    vector = Shared(np.array([1.0, 2, 3]))
    x = vector.take(EACH, EACH)
    output = x * share(x).take(np.array([1, 2, 0]), EACH)
    assert sweep([(output, np.ones(3))], 3)[vector].tolist() == [[2, 1, 0], [0, 3, 2], [3, 0, 1]]


def test_a_book_whose_trades_read_for_each_other_is_caught(monkeypatch):
    market, trades = markets.synthetic(), [swap(), swap(end="3Y")]
    ratesmith.price({"market": market, "trades": trades, "measures": ["delta"]})
    honest = CurveView.log_discounts

    def for_the_first_trade(view, curves, days, owner, kept=None):
        is_trade = view.convexity is not None  # the curve's own instruments are left alone
        return honest(view, curves, days, 0 * owner if is_trade else owner, kept)

    monkeypatch.setattr(CurveView, "log_discounts", for_the_first_trade)
    with pytest.raises(OwnersMixed):
        ratesmith.price({"market": market, "trades": trades, "measures": ["delta"]})
