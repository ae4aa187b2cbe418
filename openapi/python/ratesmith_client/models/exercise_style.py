from typing import Literal

ExerciseStyle = Literal["american", "bermudan", "european"]

EXERCISE_STYLE_VALUES: set[ExerciseStyle] = {"american", "bermudan", "european"}


def check_exercise_style(value: str) -> ExerciseStyle:
    if value in EXERCISE_STYLE_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {EXERCISE_STYLE_VALUES!r}")
