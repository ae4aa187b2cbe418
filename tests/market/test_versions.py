"""A tick's version is the one that the whole snapshot would get."""

import random

from ratesmith.market import demo
from ratesmith.market.snapshot import Snapshot
from ratesmith.market.versions import SnapshotText
from tests.support import markets
from tests.support.service import ok


def test_replacing_values_in_the_text_gives_the_snapshots_own_version():
    document, draw = demo.demo_snapshot().document(), random.Random(0)
    document["curves"][0]["quotes"][0]["id"] = 'an id with "quotes", é and \\u0000'
    snapshot = Snapshot.model_validate(document)
    text = SnapshotText.of(snapshot, demo.DATE)
    for value in (0.01, 1e-5, 0.1 / 3, 1e-7):
        values = dict.fromkeys(draw.sample([name for name in snapshot.places() if "/future/" not in name], 20), value)
        snapshot, text = snapshot.with_values(values), text.with_values(values)
        assert text.version == snapshot.version(demo.DATE)


def test_ticks_and_a_whole_snapshot_give_one_version(service):
    market = markets.synthetic(smile=True, caps=True)
    ok(service.put("ticked", market))
    quotes = markets.quotes_by_id(market)
    for name, value in (("EUR-ESTR/swap/1Y", 0), (list(quotes)[-1], 0.0071), ("EUR-ESTR/swap/1Y", 0.02)):
        quotes[name][0]["value"] = value
        ticked = ok(service.client.patch(f"/v1/markets/ticked/{market['date']}", json={"quotes": {name: value}}))
        assert ticked["version"] == ok(service.put("whole", market))["version"]
