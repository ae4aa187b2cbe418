"""Puts the application together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI

from ratesmith.api import (
    console,
    estimations,
    imports,
    jobs,
    learning,
    live,
    markets,
    openapi,
    portfolios,
    pricing,
    probes,
    problems,
    risk,
)
from ratesmith.api.access import with_bearer_scheme
from ratesmith.api.gate import Gate
from ratesmith.api.runtime import Runtime
from ratesmith.settings import Settings

DESCRIPTION = """Prices and risk for interest-rate derivatives, to the market's own quotes.

Dates are ISO. A trade's or a quote's may be a tenor such as `18M`, unless its format is `date`. Rates and vols are
decimals: 0.04 is 4%. Unknown fields are refused. The examples run on the synthetic market `demo`."""


def create_app(settings: Settings | None = None) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        app.state.runtime = runtime = Runtime(settings or Settings())
        try:
            yield
        finally:
            runtime.close()

    app = FastAPI(
        title="Ratesmith",
        version=version("ratesmith"),
        description=DESCRIPTION,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    for module in (pricing, risk, learning, estimations, markets, portfolios, live, jobs, imports, probes, console):
        app.include_router(module.router)
    problems.install(app)
    app.add_middleware(Gate)
    app.openapi = lambda: with_bearer_scheme(openapi.document(app))  # type: ignore[method-assign]
    return app
