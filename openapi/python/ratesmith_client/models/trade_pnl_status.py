from typing import Literal

TradePnlStatus = Literal["amended", "held", "new", "removed"]

TRADE_PNL_STATUS_VALUES: set[TradePnlStatus] = {"amended", "held", "new", "removed"}


def check_trade_pnl_status(value: str) -> TradePnlStatus:
    if value in TRADE_PNL_STATUS_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {TRADE_PNL_STATUS_VALUES!r}")
