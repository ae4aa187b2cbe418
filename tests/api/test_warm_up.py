import random

import pytest

from tests.support import markets
from tests.support.processes import Server
from tests.support.service import EURIBOR, SOFR, Service, hull_white, ok, swaption
from tests.support.trades import random_terms


def random_trade(draw, market, index):
    terms = random_terms(draw, market, index, (5, 700), (1, 28))
    linear = {name: terms[name] for name in ("index", "notional", "start", "end")}
    model = draw.choice(
        [
            None,
            hull_white(draw.uniform(0.003, 0.012)),
            {"type": "hull_white"},
            {"type": "bachelier", "volatility": 0.01},
        ]
    )
    return draw.choice(
        [
            {"type": "swap", **terms},
            {"type": "swap", **random_terms(draw, market, index, (-300, 0), (2, 30))},
            {"type": "fra", **terms, "index": EURIBOR, "end": None} if index == EURIBOR else {"type": "swap", **terms},
            {"type": "zero_coupon_bond", "index": index, "notional": 1e6, "end": terms["end"]},
            {"type": "fixed_bond", **linear, "fixed_rate": 0.03},
            {
                "type": draw.choice(["cap", "floor"]),
                **linear,
                "strike": terms["fixed_rate"],
                "model": model or hull_white(),
            },
            swaption(terms, model=model),
            swaption(terms, "bermudan", model=draw.choice([None, hull_white()])),
        ]
    )


@pytest.mark.full
def test_nothing_compiles_after_warm_up(tmp_path):
    draw, measures = random.Random(0), ["delta", "vega", "model_risk", "cashflows"]
    with Server(tmp_path, warm_up=True) as server:
        service = Service(server.client)
        compiled = service.counter("compilations")
        assert compiled > 20
        for currency, index in (("EUR", EURIBOR), ("USD", SOFR)):
            market = markets.synthetic(currency, smile=True, caps=currency == "USD")
            ok(service.put("desk", market))
            stored = {"name": "desk", "date": market["date"]}
            for size in (1, 1, 1, 1, 6, 30, 60):
                ok(
                    server.client.patch(
                        f"/v1/markets/desk/{market['date']}", json={"quotes": {f"{index}/swap/5Y": 0.03 + size / 1e5}}
                    )
                )
                service.book(stored, [random_trade(draw, market, index) for _ in range(size)], measures)
            service.book(
                stored, [{"type": "swap", **random_terms(draw, market, index)} for _ in range(3000)], ["delta"]
            )
        assert service.counter("compilations") == compiled
