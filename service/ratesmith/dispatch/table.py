"""Every computing operation. The schema lists routes and types of job in this order."""

from typing import Any

from ratesmith.dispatch import models, portfolios, price, risk, scenarios, vols
from ratesmith.dispatch.operation import Operation

OPERATIONS: tuple[Operation[Any, Any], ...] = (
    price.PRICE,
    models.CALIBRATION,
    models.SIMULATION,
    vols.IMPLIED_VOL,
    vols.VOL_CONVERSION,
    models.ESTIMATION,
    scenarios.SCENARIO,
    risk.VAR,
    risk.EXPOSURE,
    models.SURROGATE,
    risk.HEDGE,
    risk.HEDGE_NOTIONALS,
    portfolios.SOLVE,
    portfolios.PNL,
)

JOB_OPERATIONS = {operation.name: operation for operation in OPERATIONS if operation.is_job}
