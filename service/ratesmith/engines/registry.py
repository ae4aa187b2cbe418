"""Which model and method price which kind of part."""

from typing import NamedTuple, get_args

from ratesmith.engines import caps, discounting, europeans, fourier, grid
from ratesmith.engines.base import Analytic, Fourier, Grid, Method, Pricer
from ratesmith.engines.simulation import monte_carlo, random_tree
from ratesmith.engines.simulation.methods import MonteCarlo, RandomTree
from ratesmith.errors import RatesmithError
from ratesmith.models import MODELS
from ratesmith.models.base import ModelSpec
from ratesmith.products.parts import Kind
from ratesmith.schema import type_of

METHODS: tuple[type[Method], ...] = (Analytic, Fourier, Grid, MonteCarlo, RandomTree)

# Besides a model's own family, an engine may take any model, or any that has a term structure.
ANY_FAMILY, TERM_STRUCTURE = "any", "term_structure"


class Engine(NamedTuple):
    """`batch` is the most parts that are priced in one call, which bounds memory."""

    kinds: tuple[Kind, ...]
    family: str
    method: str
    price: Pricer
    batch: int
    simulates: bool = False

    def takes(self, kind: Kind, model: type[ModelSpec]) -> bool:
        if model.family == self.family == "smile":
            return kind in self.kinds and self.method == model.formula
        general = ANY_FAMILY if model.family == "smile" else TERM_STRUCTURE
        return kind in self.kinds and self.family in (model.family, general, ANY_FAMILY)


def _from_a_smile(method: str) -> tuple[Engine, ...]:
    return (
        Engine(("cap",), "smile", method, caps.price_strips, 256),
        Engine(("european", "cash_settled_european"), "smile", method, europeans.price_from_smile, 256),
    )


_RIGHTS: tuple[Kind, ...] = ("callable", "nonstandard_european", "european", "bond_option", "basket")

# For each kind, the first engine gives the default model, and a model's first engine gives its default method.
ENGINES = (
    Engine(("linear",), ANY_FAMILY, "analytic", discounting.price_cash, 2048),
    *_from_a_smile("analytic"),
    Engine(("cap",), "gaussian", "analytic", caps.price_strips, 256),
    Engine(("european", "bond_option"), "gaussian", "analytic", europeans.price_gaussian, 256),
    Engine(_RIGHTS, "gaussian", "grid", grid.price_on_grid, 16),
    Engine(_RIGHTS, "short_rate", "grid", grid.price_on_grid, 16),
    Engine(("cap",), "frozen", "fourier", caps.price_strips, 64),
    Engine(("european", "bond_option"), "frozen", "fourier", fourier.price_by_fourier, 256),
    Engine(("cap",), "short_rate", "grid", caps.price_strips, 16),
    *_from_a_smile("fourier"),
    *_from_a_smile("grid"),
    Engine(get_args(Kind), TERM_STRUCTURE, "monte_carlo", monte_carlo.price_by_simulation, 128, simulates=True),
    Engine(("callable",), TERM_STRUCTURE, "random_tree", random_tree.price_on_tree, 1, simulates=True),
)


def combinations(kind: Kind) -> list[tuple[str, str]]:
    """The model and method types that price a kind, the default first."""
    return [(type_of(model), engine.method) for engine in ENGINES for model in MODELS if engine.takes(kind, model)]


def choose(kind: Kind, spec: ModelSpec, method: str | None) -> Engine:
    for engine in ENGINES:
        if engine.takes(kind, type(spec)) and method in (None, engine.method) and spec.supports(engine.method):
            return engine
    model = type_of(type(spec))
    able = ", ".join(f"{name} by {way}" for name, way in combinations(kind) if name != model or spec.supports(way))
    asked = f"the model {model}" + (f" with the method {method}" if method else "")
    raise RatesmithError("unsupported_model", f"{asked} cannot price this trade ({kind}); these can: {able}")
