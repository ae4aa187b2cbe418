"""The base class and the field types that every request and reply is built from."""

import datetime
import functools
import hashlib
import operator
from collections.abc import Iterable
from typing import Annotated, Any, TypeVar, get_args

import orjson
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, Strict, with_config
from pydantic_core import PydanticCustomError

T = TypeVar("T")

FIRST_YEAR, LAST_YEAR = 1970, 2199
LOWEST_RATE, HIGHEST_RATE = -0.25, 1.0
# Beyond these a figure is allowed, but is more likely to be a percentage or a slip of the hand.
USUAL_RATES, USUAL_SPREAD = (-0.05, 0.25), 0.1

REQUIRED_UNLESS = "x-required-unless"  # in a field's JSON schema, the name of the field that may stand in for it
PATTERNS_IN_WORDS: dict[str, str] = {}


class Schema(BaseModel):
    """An immutable input that refuses unknown fields. Attribute docstrings become the OpenAPI descriptions."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,  # most are only ever validated within another, and building them all takes seconds
    )


def example(value: dict[str, Any]) -> ConfigDict:
    return ConfigDict(json_schema_extra={"examples": [value]})


def reply(cls: type[T]) -> type[T]:
    """Marks a TypedDict as part of a reply. Plain dictionaries cost nothing per trade, unlike model instances."""
    return with_config(ConfigDict(use_attribute_docstrings=True))(cls)


def refuse(code: str, detail: str, pointer: str | None = None) -> PydanticCustomError:
    """The error for a validator to raise, so that `code` reaches the reply. `pointer` leads on from its object."""
    return PydanticCustomError(code, "{detail}", {"pointer": pointer or "", "detail": detail})


def _is_absent(value: object) -> bool:
    return value is None


def added_field(**limits: Any) -> Any:
    """An optional field that a release lacked. No dump has it unless it is given, so no record's id changes."""
    return Field(default=None, exclude_if=_is_absent, **limits)


def required_unless(other: str, **limits: Any) -> Any:
    """A field that `other` may stand in for. Its schema calls `require_one` on the two."""
    return Field(default=None, json_schema_extra={REQUIRED_UNLESS: other}, **limits)


def require_one(schema: BaseModel, name: str, other: str) -> None:
    lacks_it, lacks_other = getattr(schema, name) is None, getattr(schema, other) is None
    if lacks_it and lacks_other:
        raise refuse("missing_field", f"give {name} or {other}")
    if not lacks_it and not lacks_other:
        raise refuse("invalid_request", f"give {name} or {other}, not both")


def of_form(pattern: str, in_words: str) -> Any:
    """Text of a pattern, which an error describes `in_words`."""
    PATTERNS_IN_WORDS[pattern] = in_words
    return Field(pattern=pattern)


def check_rate(value: float) -> float:
    if not LOWEST_RATE < value < HIGHEST_RATE:
        percent = f"{value / 100:g} if it is in percent, or " * (LOWEST_RATE < value / 100 < HIGHEST_RATE)
        raise refuse(
            "implausible_unit",
            f"{value:g} is not a rate above {LOWEST_RATE:.0%} and below {HIGHEST_RATE:.0%}. Rates are decimals: "
            f"write {percent}{value / 1e4:g} if it is in basis points",
        )
    return value


def check_vol(value: float, highest: float) -> float:
    if value > highest:
        percent = f", or {value / 100:g} if it is in percent" * (value / 100 <= highest)
        raise refuse(
            "implausible_unit",
            f"a vol of {value:g} is above the limit of {highest:g}. Vols are decimals: "
            f"write {value / 1e4:g} if it is in basis points{percent}",
        )
    return value


def vol_limit(highest: float) -> AfterValidator:
    return AfterValidator(lambda value: check_vol(value, highest))


def check_date(value: object) -> datetime.date:
    if isinstance(value, str) and len(value) == 10 and value[4] == value[7] == "-":
        try:
            value = datetime.date.fromisoformat(value)
        except ValueError as error:
            raise refuse("malformed_date", f"{value} is not a date: {error}") from None
    if type(value) is not datetime.date:
        raise refuse("malformed_date", "write dates as YYYY-MM-DD")
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise refuse("date_out_of_range", f"{value} is outside the years {FIRST_YEAR} to {LAST_YEAR}")
    return value


Number = Annotated[float, Strict()]
Count = Annotated[int, Strict()]
Flag = Annotated[bool, Strict()]
Date = Annotated[datetime.date, BeforeValidator(check_date)]
Rate = Annotated[Number, AfterValidator(check_rate)]
Amount = Annotated[Number, Field(ge=-1e15, le=1e15)]
MAX_NOTIONAL = 1e15
Notional = Annotated[Number, Field(gt=0, le=MAX_NOTIONAL)]
BusinessDays = Annotated[Count, Field(ge=0, le=260)]
Shift = Annotated[Number, Field(ge=0), AfterValidator(check_rate)]
Label = Annotated[str, Field(min_length=1, max_length=200)]
Name = Annotated[str, of_form(r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$", "a name of up to 64 letters, digits and . _ -")]
IndexName = Annotated[
    str, of_form(r"^[A-Za-z0-9€][A-Za-z0-9€_. /-]{0,63}$", "an index's name, such as USD-SOFR or Euribor 6M")
]
Currency = Annotated[str, of_form(r"^[A-Z]{3}$", "a currency's code, such as EUR")]


def type_of(schema: type[Schema]) -> str:
    """The value of `type` that picks this member of a union."""
    return get_args(schema.model_fields["type"].annotation)[0]


def union_of(schemas: Iterable[type[Schema]]) -> Any:
    """The union of registered schemas, discriminated by `type`."""
    return Annotated[functools.reduce(operator.or_, schemas), Field(discriminator="type")]


def canonical(content: Any) -> bytes:
    return orjson.dumps(content, option=orjson.OPT_SORT_KEYS)


def digest_of(text: bytes) -> str:
    return hashlib.sha256(text).hexdigest()[:32]


def digest(content: Any) -> str:
    return digest_of(canonical(content))
