"""Which model and method price which kind of part."""

from typing import NamedTuple, get_args

from ratesmith.engines.analytic import discounting, europeans, fourier
from ratesmith.engines.analytic.caplets import price_strips
from ratesmith.engines.base import Analytic, Fourier, Grid, Method, Pricer
from ratesmith.engines.grid import bermudan, callable_coupons
from ratesmith.engines.replication import cms
from ratesmith.engines.replication.marginals import Replication
from ratesmith.engines.simulation import monte_carlo, random_tree
from ratesmith.engines.simulation.methods import MonteCarlo, RandomTree
from ratesmith.errors import RatesmithError
from ratesmith.models import MODELS
from ratesmith.models.base import ModelSpec
from ratesmith.products.parts import Kind
from ratesmith.schema import type_of

METHODS: tuple[type[Method], ...] = (Analytic, Fourier, Grid, MonteCarlo, RandomTree, Replication)

# Besides a model's own family, an engine may take any model, any smile, or any that has a term structure.
ANY_FAMILY, ANY_SMILE, TERM_STRUCTURE = "any", "any_smile", "term_structure"
# These hang on how rates move apart, or on vols that start in the future. One fitted factor says nothing of either.
_DEFAULT_MODELS: dict[Kind, str] = {"multi_rate": "libor_market", "forward_start": "libor_market"}


class Engine(NamedTuple):
    """`batch` is the most parts that are priced in one call, which bounds memory.

    An engine that `stacks` also takes the view of a stack of markets, and then gives a value alone for each row.
    """

    kinds: tuple[Kind, ...]
    family: str
    method: str
    price: Pricer
    batch: int
    simulates: bool = False
    one_factor: bool = False
    stacks: bool = False

    def takes(self, kind: Kind, model: type[ModelSpec]) -> bool:
        if model.family == self.family == "smile":
            return kind in self.kinds and self.method == model.formula
        general = ANY_SMILE if model.family == "smile" else TERM_STRUCTURE
        return kind in self.kinds and self.family in (model.family, general, ANY_FAMILY)


def _from_a_smile(method: str) -> tuple[Engine, ...]:
    return (
        Engine(("cap",), "smile", method, price_strips, 256, stacks=True),
        Engine(("european", "cash_settled_european"), "smile", method, europeans.price_from_smile, 256, stacks=True),
    )


_RIGHTS: tuple[Kind, ...] = ("callable", "nonstandard_european", "european", "bond_option", "basket")

_SIMULATED = tuple(kind for kind in get_args(Kind) if kind != "quanto")
# For each kind, the first engine gives the default model, and a model's first engine gives its default method.
ENGINES = (
    Engine(("linear",), ANY_FAMILY, "analytic", discounting.price_cash, 2048, stacks=True),
    *_from_a_smile("analytic"),
    Engine(("cap",), "gaussian", "analytic", price_strips, 256, stacks=True),
    Engine(("european", "bond_option"), "gaussian", "analytic", europeans.price_gaussian, 256, stacks=True),
    Engine(_RIGHTS, "gaussian", "grid", bermudan.price_as_bermudans, 16, stacks=True),
    Engine(_RIGHTS, "short_rate", "grid", bermudan.price_as_bermudans, 16),
    Engine(("cap",), "frozen", "fourier", price_strips, 64),
    Engine(("european", "bond_option"), "frozen", "fourier", fourier.price_by_fourier, 256),
    Engine(("cap",), "short_rate", "grid", price_strips, 16),
    *_from_a_smile("fourier"),
    *_from_a_smile("grid"),
    Engine(("coupons", "quanto"), ANY_SMILE, "replication", cms.price_by_replication, 16),
    Engine(("callable_coupons",), "gaussian", "grid", callable_coupons.price_coupons, 8, one_factor=True),
    Engine(_SIMULATED, TERM_STRUCTURE, "monte_carlo", monte_carlo.price_by_simulation, 128, simulates=True),
    Engine(("callable",), TERM_STRUCTURE, "random_tree", random_tree.price_on_tree, 1, simulates=True),
    Engine(("coupons",), "gaussian", "grid", callable_coupons.price_coupons, 8, one_factor=True),
    Engine(("coupons", "quanto"), TERM_STRUCTURE, "replication", cms.price_by_replication, 4),
)


def combinations(kind: Kind) -> list[tuple[str, str]]:
    """The model and method types that price a kind, the default first."""
    able = [(type_of(model), engine.method) for engine in ENGINES for model in MODELS if engine.takes(kind, model)]
    return sorted(able, key=lambda pair: pair[0] != _DEFAULT_MODELS.get(kind))


def choose(kind: Kind, spec: ModelSpec, method: str | None) -> Engine:
    for engine in ENGINES:
        suits = spec.supports(engine.method) and not (engine.one_factor and spec.rate_factors > 1)
        if engine.takes(kind, type(spec)) and method in (None, engine.method) and suits:
            return engine
    model = type_of(type(spec))
    able = ", ".join(
        f"{name} by {way}"
        for name, way in combinations(kind)
        if name != model or (spec.supports(way) and way != method)
    )
    asked = f"the model {model}" + (f" with the method {method}" if method else "")
    raise RatesmithError("unsupported_model", f"{asked} cannot price this trade ({kind}); these can: {able}")
