"""The bootstrap's first guess is the curve that the tape would find, and a wrong one costs only time."""

import datetime

import numpy as np
import pytest

from ratesmith.market.first_guess import FirstGuess
from ratesmith.market.market import Market
from ratesmith.market.snapshot import Snapshot
from tests.support import markets


def parameters(given):
    market = Market(datetime.date.fromisoformat(given["date"]), Snapshot.model_validate(given["snapshot"]))
    return np.concatenate([group.parameters.value for group in market.curves.groups()])


@pytest.mark.parametrize("interpolation", ["log_linear_discount", "natural_cubic_zero"])
def test_the_guess_is_what_the_tape_finds_without_it(monkeypatch, interpolation):
    given = markets.synthetic()
    given = markets.changed(
        given, curves=[own | {"interpolation": interpolation} for own in given["snapshot"]["curves"]]
    )
    guesses, solution = [], FirstGuess.solution

    def unused(self, quotes, start, view):
        guesses.append(solution(self, quotes, start, view))
        return start

    guided = parameters(given)
    monkeypatch.setattr(FirstGuess, "solution", unused)
    unguided = parameters(given)
    assert len(guesses) == len(given["snapshot"]["curves"])
    assert np.concatenate(guesses) == pytest.approx(unguided, abs=1e-13)
    assert guided == pytest.approx(unguided, abs=1e-13)
