from typing import Literal

EstimatorSettingsType = Literal["network", "regression"]

ESTIMATOR_SETTINGS_TYPE_VALUES: set[EstimatorSettingsType] = {"network", "regression"}


def check_estimator_settings_type(value: str) -> EstimatorSettingsType:
    if value in ESTIMATOR_SETTINGS_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {ESTIMATOR_SETTINGS_TYPE_VALUES!r}")
