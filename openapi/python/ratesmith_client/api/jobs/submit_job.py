from http import HTTPStatus
from typing import Any

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.calibration_job import CalibrationJob
from ...models.estimation_job import EstimationJob
from ...models.exposure_job import ExposureJob
from ...models.hedge_job import HedgeJob
from ...models.hedge_notionals_job import HedgeNotionalsJob
from ...models.implied_vol_job import ImpliedVolJob
from ...models.job import Job
from ...models.pnl_job import PnlJob
from ...models.price_job import PriceJob
from ...models.problem import Problem
from ...models.scenario_job import ScenarioJob
from ...models.simulation_job import SimulationJob
from ...models.solve_job import SolveJob
from ...models.surrogate_job import SurrogateJob
from ...models.var_job import VarJob
from ...types import UNSET, Response, Unset
from ...unions import write_union


def _get_kwargs(
    *,
    body: CalibrationJob
    | EstimationJob
    | ExposureJob
    | HedgeJob
    | HedgeNotionalsJob
    | ImpliedVolJob
    | PnlJob
    | PriceJob
    | ScenarioJob
    | SimulationJob
    | SolveJob
    | SurrogateJob
    | VarJob,
    idempotency_key: str | Unset = UNSET,
) -> dict[str, Any]:
    headers: dict[str, Any] = {}
    if not isinstance(idempotency_key, Unset):
        headers["idempotency-key"] = idempotency_key

    _kwargs: dict[str, Any] = {"method": "post", "url": "/v1/jobs"}

    _kwargs["json"] = write_union(body)

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Job | Problem | None:
    if response.status_code == 202:
        response_202 = Job.from_dict(response.json())

        return response_202

    if 400 <= response.status_code <= 499:
        response_4xx = Problem.from_dict(response.json())

        return response_4xx

    if 500 <= response.status_code <= 599:
        response_5xx = Problem.from_dict(response.json())

        return response_5xx

    if client.raise_on_unexpected_status:
        raise errors.UnexpectedStatus(response.status_code, response.content)
    else:
        return None


def _build_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Response[Job | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    *,
    client: AuthenticatedClient | Client,
    body: CalibrationJob
    | EstimationJob
    | ExposureJob
    | HedgeJob
    | HedgeNotionalsJob
    | ImpliedVolJob
    | PnlJob
    | PriceJob
    | ScenarioJob
    | SimulationJob
    | SolveJob
    | SurrogateJob
    | VarJob,
    idempotency_key: str | Unset = UNSET,
) -> Response[Job | Problem]:
    """Runs a computing request in the background. Its result is the direct call's, on the market as it is
    now.

    Args:
        idempotency_key (str | Unset): Sending the same key and body again gives the same job.
        body (CalibrationJob | EstimationJob | ExposureJob | HedgeJob | HedgeNotionalsJob |
            ImpliedVolJob | PnlJob | PriceJob | ScenarioJob | SimulationJob | SolveJob | SurrogateJob
            | VarJob): A computing request to run in the background, on the market's version at this
            moment.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[Job | Problem]
    """

    kwargs = _get_kwargs(body=body, idempotency_key=idempotency_key)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    *,
    client: AuthenticatedClient | Client,
    body: CalibrationJob
    | EstimationJob
    | ExposureJob
    | HedgeJob
    | HedgeNotionalsJob
    | ImpliedVolJob
    | PnlJob
    | PriceJob
    | ScenarioJob
    | SimulationJob
    | SolveJob
    | SurrogateJob
    | VarJob,
    idempotency_key: str | Unset = UNSET,
) -> Job | Problem | None:
    """Runs a computing request in the background. Its result is the direct call's, on the market as it is
    now.

    Args:
        idempotency_key (str | Unset): Sending the same key and body again gives the same job.
        body (CalibrationJob | EstimationJob | ExposureJob | HedgeJob | HedgeNotionalsJob |
            ImpliedVolJob | PnlJob | PriceJob | ScenarioJob | SimulationJob | SolveJob | SurrogateJob
            | VarJob): A computing request to run in the background, on the market's version at this
            moment.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Job | Problem
    """

    return sync_detailed(client=client, body=body, idempotency_key=idempotency_key).parsed


async def asyncio_detailed(
    *,
    client: AuthenticatedClient | Client,
    body: CalibrationJob
    | EstimationJob
    | ExposureJob
    | HedgeJob
    | HedgeNotionalsJob
    | ImpliedVolJob
    | PnlJob
    | PriceJob
    | ScenarioJob
    | SimulationJob
    | SolveJob
    | SurrogateJob
    | VarJob,
    idempotency_key: str | Unset = UNSET,
) -> Response[Job | Problem]:
    """Runs a computing request in the background. Its result is the direct call's, on the market as it is
    now.

    Args:
        idempotency_key (str | Unset): Sending the same key and body again gives the same job.
        body (CalibrationJob | EstimationJob | ExposureJob | HedgeJob | HedgeNotionalsJob |
            ImpliedVolJob | PnlJob | PriceJob | ScenarioJob | SimulationJob | SolveJob | SurrogateJob
            | VarJob): A computing request to run in the background, on the market's version at this
            moment.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[Job | Problem]
    """

    kwargs = _get_kwargs(body=body, idempotency_key=idempotency_key)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    *,
    client: AuthenticatedClient | Client,
    body: CalibrationJob
    | EstimationJob
    | ExposureJob
    | HedgeJob
    | HedgeNotionalsJob
    | ImpliedVolJob
    | PnlJob
    | PriceJob
    | ScenarioJob
    | SimulationJob
    | SolveJob
    | SurrogateJob
    | VarJob,
    idempotency_key: str | Unset = UNSET,
) -> Job | Problem | None:
    """Runs a computing request in the background. Its result is the direct call's, on the market as it is
    now.

    Args:
        idempotency_key (str | Unset): Sending the same key and body again gives the same job.
        body (CalibrationJob | EstimationJob | ExposureJob | HedgeJob | HedgeNotionalsJob |
            ImpliedVolJob | PnlJob | PriceJob | ScenarioJob | SimulationJob | SolveJob | SurrogateJob
            | VarJob): A computing request to run in the background, on the market's version at this
            moment.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Job | Problem
    """

    return (await asyncio_detailed(client=client, body=body, idempotency_key=idempotency_key)).parsed
