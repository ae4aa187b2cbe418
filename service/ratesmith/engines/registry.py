"""Which model and method price which kind of part."""

from typing import NamedTuple, get_args

from ratesmith.engines import caps, discounting, europeans, grid
from ratesmith.engines.base import Pricer
from ratesmith.errors import RatesmithError
from ratesmith.models import MODELS
from ratesmith.products.parts import Kind
from ratesmith.schema import type_of

ANY_FAMILY = "any"


class Engine(NamedTuple):
    """`batch` is the most parts that are priced in one call, which bounds memory."""

    kinds: tuple[Kind, ...]
    family: str
    method: str
    price: Pricer
    batch: int


# For each kind, the first engine gives the default model, and a model's first engine gives its default method.
ENGINES = (
    Engine(("linear",), ANY_FAMILY, "analytic", discounting.price_cash, 2048),
    Engine(("cap",), "smile", "analytic", caps.price_strips, 256),
    Engine(("cap",), "gaussian", "analytic", caps.price_strips, 256),
    Engine(("european", "cash_settled_european"), "smile", "analytic", europeans.price_from_smile, 256),
    Engine(("european", "bond_option"), "gaussian", "analytic", europeans.price_gaussian, 256),
    Engine(("callable", "nonstandard_european", "european", "bond_option"), "gaussian", "grid", grid.price_on_grid, 16),
)


def combinations(kind: Kind) -> list[tuple[str, str]]:
    """The model and method types that price a kind, the default first."""
    return [
        (type_of(model), engine.method)
        for engine in ENGINES
        if kind in engine.kinds
        for model in MODELS
        if engine.family in (model.family, ANY_FAMILY)
    ]


def default_model(kind: Kind) -> str:
    return combinations(kind)[0][0]


def choose(kind: Kind, model: str, family: str, method: str | None) -> Engine:
    for engine in ENGINES:
        if kind in engine.kinds and engine.family in (family, ANY_FAMILY) and method in (None, engine.method):
            return engine
    able = ", ".join(f"{name} by {way}" for name, way in combinations(kind))
    asked = f"the model {model}" + (f" with the method {method}" if method else "")
    raise RatesmithError("unsupported_model", f"{asked} cannot price this trade ({kind}); these can: {able}")


KINDS: tuple[Kind, ...] = get_args(Kind)
