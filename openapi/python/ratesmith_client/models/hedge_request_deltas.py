from typing import Literal

HedgeRequestDeltas = Literal["estimator", "exact"]

HEDGE_REQUEST_DELTAS_VALUES: set[HedgeRequestDeltas] = {"estimator", "exact"}


def check_hedge_request_deltas(value: str) -> HedgeRequestDeltas:
    if value in HEDGE_REQUEST_DELTAS_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {HEDGE_REQUEST_DELTAS_VALUES!r}")
