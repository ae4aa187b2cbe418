from typing import Literal

IndexDefinitionDayCount = Literal["30/360", "ACT/360", "ACT/365F"]

INDEX_DEFINITION_DAY_COUNT_VALUES: set[IndexDefinitionDayCount] = {"30/360", "ACT/360", "ACT/365F"}


def check_index_definition_day_count(value: str) -> IndexDefinitionDayCount:
    if value in INDEX_DEFINITION_DAY_COUNT_VALUES:
        return value
    raise TypeError(f"Unexpected value {value!r}. Expected one of {INDEX_DEFINITION_DAY_COUNT_VALUES!r}")
