"""The requests to freeze. Most are the schema's own examples, so a new route, product or model is frozen unasked."""

from tests.support.jobs import ended
from tests.support.service import DEMO, EURIBOR, cap, hull_white, ok, swap, swap_terms, swaption

MARKET = f"/v1/markets/{DEMO['name']}/{DEMO['date']}"  # the examples name it
FIVE_YEARS = f"{EURIBOR}/swap/5Y"
FITTED = 1e-4  # the tolerance of what an optimiser stops short of
EUROPEAN, BERMUDAN = (swaption(swap_terms(end="3Y"), style) for style in ("european", "bermudan"))
SIMULATED = {"type": "monte_carlo", "paths": 2048}

# These take a second or more, or compile kernels that little else uses.
DEAR = ("barrier_", "basket_", "flexi_", "structured_", "surrogate", "back_test", "estimate", "exposure", "model ")


def _swaps(*points):
    return [{"type": "swap", "tenor": tenor, "value": value} for tenor, value in points]


SNAPSHOT = {
    "curves": [
        {"index": "EUR-ESTR", "quotes": _swaps(("1Y", 0.02), ("5Y", 0.022), ("20Y", 0.026))},
        {
            "index": EURIBOR,
            "quotes": [
                {"type": "deposit", "value": 0.022},
                {"type": "fra", "start": "6M", "value": 0.0225},
                *_swaps(("5Y", 0.0245), ("10Y", 0.027), ("20Y", 0.029)),
            ],
        },
        {
            "index": "EUR-EURIBOR-3M",
            "quotes": [
                {"type": "future", "start": "2026-09-16", "value": 97.85},
                {"type": "basis_swap", "tenor": "5Y", "other_index": EURIBOR, "value": 0.0008},
            ],
        },
        {
            "index": "USD-SOFR",
            "quotes": [
                {"type": "zero_rate", "tenor": "1Y", "value": 0.038},
                {"type": "discount_factor", "date": "2036-06-16", "value": 0.67},
            ],
        },
    ],
    "swaption_vols": [
        {
            "index": EURIBOR,
            "quotes": [
                {"expiry": "1Y", "tenor": "5Y", "value": 0.0075},
                {"expiry": "1Y", "tenor": "5Y", "strike_offset": -0.01, "value": 0.0074},
                {"expiry": "1Y", "tenor": "5Y", "strike_offset": 0.01, "value": 0.0083},
                {"expiry": "1Y", "tenor": "10Y", "value": 0.0072},
                {"expiry": "5Y", "tenor": "5Y", "value": 0.0073},
                {"expiry": "5Y", "tenor": "10Y", "value": 0.007},
            ],
        }
    ],
    "cap_vols": [{"index": EURIBOR, "quotes": [{"tenor": "5Y", "strike": 0.03, "value": 0.0078}]}],
    "spread_vols": [
        {"index": EURIBOR, "quotes": [{"expiry": "5Y", "tenor": "10Y", "minus_tenor": "2Y", "value": 0.004}]}
    ],
    "fixings": {EURIBOR: {"2026-03-12": 0.0219}},
}


def _call(method, url, body=None, headers=None, **rules):
    request = {"method": method, "url": url, "json": body, "headers": headers}
    return {"request": {name: value for name, value in request.items() if value is not None}, **rules}


def _price(trades, measures=(), market=DEMO, **more):
    return {"market": market, "trades": trades, "measures": list(measures), **more}


def _example(schema, node):
    named = schema["components"]["schemas"][node["$ref"].rpartition("/")[2]]
    return named["examples"][0]


def _body(schema, path):
    return _example(schema, schema["paths"][path]["post"]["requestBody"]["content"]["application/json"]["schema"])


def _members(schema, union):
    examples = (_example(schema, member) for member in schema["components"]["schemas"][union]["oneOf"])
    return {example["type"]: example for example in examples}


def store_records(client, schema):
    """Stores a record of each kind. Returns the calls that read, use, change and at last delete them."""

    def post(path, body, **headers):
        return ok(client.post(path, json=body, headers=headers))

    # A whole snapshot, a tick that is kept whole as it adds a fixing, and one that is kept as a change.
    changes = [{"fixings": {EURIBOR: {"2026-06-11": 0.0221}}}, {"quotes": {FIVE_YEARS: 0.025}}]
    made = [client.put(MARKET, json=SNAPSHOT), *(client.patch(MARKET, json=change) for change in changes)]
    versions = [ok(response)["version"] for response in made]
    calibration = post("/v1/calibrations", _body(schema, "/v1/calibrations"))["id"]
    estimation = post("/v1/estimations", _body(schema, "/v1/estimations"))["id"]
    training = _body(schema, "/v1/surrogates") | {"training_paths": 1024}
    estimators = {"type": "regression"}, {"type": "network", "steps": 100}
    surrogates = [post("/v1/surrogates", training | {"estimator": estimator})["id"] for estimator in estimators]
    seasoned = swap(start="2026-03-16")
    books = {"succeeded": [seasoned, BERMUDAN], "failed": [swap(start="2020-01-15", frequency="once")]}
    jobs = {status: {"type": "price", "request": _price(book, ["delta"])} for status, book in books.items()}
    paths = [f"/v1/calibrations/{calibration}", f"/v1/estimations/{estimation}"]
    paths += [f"/v1/surrogates/{surrogate}" for surrogate in surrogates]
    for status, body in jobs.items():  # with a key, a job has the same id in each store
        job = ended(client, post("/v1/jobs", body, **{"Idempotency-Key": status}))
        assert job["status"] == status, job
        paths.append(f"/v1/jobs/{job['id']}")

    calibrated, estimated = {"type": "calibration", "id": calibration}, {"type": "estimation", "id": estimation}
    points = {"inputs": [[0.02], [0.03], [0.2]]}
    return [
        *(_call("GET", f"/v1/{kind}") for kind in ("markets", "calibrations", "estimations", "surrogates", "jobs")),
        *(_call("GET", path) for path in (MARKET, f"{MARKET}/versions", *paths)),
        *(_call("GET", f"{MARKET}?version={version}") for version in versions),
        *(_call("POST", "/v1/price", _price([seasoned], market=DEMO | {"version": one})) for one in versions),
        _call("GET", f"{MARKET}/curves/{EURIBOR}"),
        _call("GET", f"{MARKET}/vols/{EURIBOR}", tolerance=FITTED),
        _call("POST", "/v1/price", _price([BERMUDAN], ["delta", "vega"], model=calibrated), tolerance=FITTED),
        _call("POST", "/v1/price", _price([cap()], model=estimated)),
        *(_call("POST", f"/v1/surrogates/{surrogate}/predict", points) for surrogate in surrogates),
        _call("POST", "/v1/jobs", jobs["succeeded"], {"Idempotency-Key": "succeeded"}),
        _call("PATCH", MARKET, {"quotes": {FIVE_YEARS: 0.0255}}, {"If-Match": f'"{versions[-1]}"'}),
        _call("GET", f"{MARKET}/versions"),
        *(_call("DELETE", path) for path in (*paths, MARKET)),
    ]


def _routes(schema):
    """Every POST's example, but for those that need a record."""
    for path, operations in schema["paths"].items():
        if "post" not in operations or "{" in path or path == "/v1/jobs":
            continue
        name, content = operations["post"]["operationId"], operations["post"]["requestBody"]["content"]
        if "text/csv" in content:
            yield name, {"request": {"method": "POST", "url": path, "content": content["text/csv"]["example"]}}
        else:  # a result's id is a hash of its request with the defaults, so a new field changes it
            rules = {} if path == "/v1/price" else {"vary": ["id"]}
            yield name, _call("POST", path, _body(schema, path), tolerance=FITTED, **rules)


def computing_calls(schema):
    """By name. Each works on the stored market, and none depends on another."""
    measures = schema["components"]["schemas"]["Measure"]["enum"]
    linear = _price([swap(end="3Y"), swap("USD-SOFR")], ["delta"])
    calls = dict(_routes(schema)) | {
        "put_market": _call("PUT", f"/v1/markets/other/{DEMO['date']}", SNAPSHOT, tolerance=FITTED),
        "get_conventions": _call("GET", "/v1/conventions", lists_grow=True),
        **{path[1:]: _call("GET", path) for path in ("/health/live", "/health/ready", "/metrics")},
        "inline market": _call("POST", "/v1/price", linear | {"market": {"date": DEMO["date"], "snapshot": SNAPSHOT}}),
        "csv": _call("POST", "/v1/price?format=csv", linear),
        "totals": _call("POST", "/v1/price", linear | {"detail": "total"}),
        "every measure": _call("POST", "/v1/price", _price([swap(end="3Y"), EUROPEAN], measures), tolerance=FITTED),
        "skipped trade": _call("POST", "/v1/price", _price([swap(), swap("GBP-SONIA")], on_error="skip")),
        "refused trade": _call("POST", "/v1/price", _price([swap(fixed_rate=4)]), refused=True),
        "unknown market": _call("GET", f"/v1/markets/none/{DEMO['date']}", refused=True),
    }
    bodies = {f"trade {name}": _price([trade], ["delta"]) for name, trade in _members(schema, "Trade").items()}
    bodies |= {f"model {name}": _price([EUROPEAN], model=model) for name, model in _members(schema, "Model").items()}
    bodies |= {
        "method grid": _price([EUROPEAN], ["delta"], model=hull_white(), method={"type": "grid"}),
        "method monte_carlo": _price([EUROPEAN], ["delta"], model=hull_white(), method=SIMULATED),
    }
    calls |= {name: _call("POST", "/v1/price", body, tolerance=FITTED) for name, body in bodies.items()}
    return {name: call | {"full": any(word in name for word in DEAR)} for name, call in calls.items()}
