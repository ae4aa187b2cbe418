from typing import Literal

JobType = Literal[
    "calibration",
    "estimation",
    "exposure",
    "hedge",
    "hedge_notionals",
    "implied_vol",
    "pnl",
    "price",
    "scenario",
    "simulation",
    "solve",
    "surrogate",
    "var",
]

JOB_TYPE_VALUES: set[JobType] = {
    "calibration",
    "estimation",
    "exposure",
    "hedge",
    "hedge_notionals",
    "implied_vol",
    "pnl",
    "price",
    "scenario",
    "simulation",
    "solve",
    "surrogate",
    "var",
}


def check_job_type(value: str) -> JobType:
    if value in JOB_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {JOB_TYPE_VALUES!r}")
