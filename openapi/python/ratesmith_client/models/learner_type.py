from typing import Literal

LearnerType = Literal["network", "regression"]

LEARNER_TYPE_VALUES: set[LearnerType] = {"network", "regression"}


def check_learner_type(value: str) -> LearnerType:
    if value in LEARNER_TYPE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {LEARNER_TYPE_VALUES!r}")
