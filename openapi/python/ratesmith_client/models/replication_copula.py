from typing import Literal

ReplicationCopula = Literal["gaussian", "power_gaussian"]

REPLICATION_COPULA_VALUES: set[ReplicationCopula] = {"gaussian", "power_gaussian"}


def check_replication_copula(value: str) -> ReplicationCopula:
    if value in REPLICATION_COPULA_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {REPLICATION_COPULA_VALUES!r}")
