from http import HTTPStatus
from typing import Any

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.hedge_reply import HedgeReply
from ...models.hedge_request import HedgeRequest
from ...models.problem import Problem
from ...types import Response


def _get_kwargs(*, body: HedgeRequest) -> dict[str, Any]:
    headers: dict[str, Any] = {}

    _kwargs: dict[str, Any] = {"method": "post", "url": "/v1/hedges"}

    _kwargs["json"] = body.to_dict()

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> HedgeReply | Problem | None:
    if response.status_code == 200:
        response_200 = HedgeReply.from_dict(response.json())

        return response_200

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


def _build_response(
    *, client: AuthenticatedClient | Client, response: httpx.Response
) -> Response[HedgeReply | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(*, client: AuthenticatedClient | Client, body: HedgeRequest) -> Response[HedgeReply | Problem]:
    """Simulates a self-financing hedge, and gives its P&L on each path.

    Args:
        body (HedgeRequest): Buys the trades at the model's price, and hedges them until their
            last option is decided.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[HedgeReply | Problem]
    """

    kwargs = _get_kwargs(body=body)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(*, client: AuthenticatedClient | Client, body: HedgeRequest) -> HedgeReply | Problem | None:
    """Simulates a self-financing hedge, and gives its P&L on each path.

    Args:
        body (HedgeRequest): Buys the trades at the model's price, and hedges them until their
            last option is decided.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        HedgeReply | Problem
    """

    return sync_detailed(client=client, body=body).parsed


async def asyncio_detailed(
    *, client: AuthenticatedClient | Client, body: HedgeRequest
) -> Response[HedgeReply | Problem]:
    """Simulates a self-financing hedge, and gives its P&L on each path.

    Args:
        body (HedgeRequest): Buys the trades at the model's price, and hedges them until their
            last option is decided.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[HedgeReply | Problem]
    """

    kwargs = _get_kwargs(body=body)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(*, client: AuthenticatedClient | Client, body: HedgeRequest) -> HedgeReply | Problem | None:
    """Simulates a self-financing hedge, and gives its P&L on each path.

    Args:
        body (HedgeRequest): Buys the trades at the model's price, and hedges them until their
            last option is decided.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        HedgeReply | Problem
    """

    return (await asyncio_detailed(client=client, body=body)).parsed
