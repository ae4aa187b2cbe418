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

    def takes(self, kind: Kind, family: str) -> bool:
        general = ANY_FAMILY if family == "smile" else TERM_STRUCTURE
        return kind in self.kinds and self.family in (family, general, ANY_FAMILY)


# For each kind, the first engine gives the default model, and a model's first engine gives its default method.
ENGINES = (
    Engine(("linear",), ANY_FAMILY, "analytic", discounting.price_cash, 2048),
    Engine(("cap",), "smile", "analytic", caps.price_strips, 256),
    Engine(("cap",), "gaussian", "analytic", caps.price_strips, 256),
    Engine(("european", "cash_settled_european"), "smile", "analytic", europeans.price_from_smile, 256),
    Engine(("european", "bond_option"), "gaussian", "analytic", europeans.price_gaussian, 256),
    Engine(
        ("callable", "nonstandard_european", "european", "bond_option", "basket"),
        "gaussian",
        "grid",
        grid.price_on_grid,
        16,
    ),
    Engine(("cap",), "trolle_schwartz", "fourier", caps.price_strips, 64),
    Engine(("european", "bond_option"), "trolle_schwartz", "fourier", fourier.price_by_fourier, 256),
    Engine(get_args(Kind), TERM_STRUCTURE, "monte_carlo", monte_carlo.price_by_simulation, 128, simulates=True),
    Engine(("callable",), TERM_STRUCTURE, "random_tree", random_tree.price_on_tree, 1, simulates=True),
)


def combinations(kind: Kind) -> list[tuple[str, str]]:
    """The model and method types that price a kind, the default first."""
    return [
        (type_of(model), engine.method) for engine in ENGINES for model in MODELS if engine.takes(kind, model.family)
    ]


def choose(kind: Kind, spec: ModelSpec, method: str | None) -> Engine:
    for engine in ENGINES:
        if engine.takes(kind, spec.family) and method in (None, engine.method) and spec.supports(engine.method):
            return engine
    model = type_of(type(spec))
    able = ", ".join(f"{name} by {way}" for name, way in combinations(kind) if name != model or spec.supports(way))
    asked = f"the model {model}" + (f" with the method {method}" if method else "")
    raise RatesmithError("unsupported_model", f"{asked} cannot price this trade ({kind}); these can: {able}")
