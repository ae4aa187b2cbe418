from http import HTTPStatus
from typing import Any

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.pnl_reply import PnlReply
from ...models.pnl_request import PnlRequest
from ...models.problem import Problem
from ...types import Response


def _get_kwargs(*, body: PnlRequest) -> dict[str, Any]:
    headers: dict[str, Any] = {}

    _kwargs: dict[str, Any] = {"method": "post", "url": "/v1/pnl"}

    _kwargs["json"] = body.to_dict()

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> PnlReply | Problem | None:
    if response.status_code == 200:
        response_200 = PnlReply.from_dict(response.json())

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


def _build_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Response[PnlReply | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(*, client: AuthenticatedClient | Client, body: PnlRequest) -> Response[PnlReply | Problem]:
    """Gives a portfolio's P&L between two dates, by trade and by cause.

    Args:
        body (PnlRequest): A stored portfolio, from one stored date to the date of `market`.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PnlReply | Problem]
    """

    kwargs = _get_kwargs(body=body)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(*, client: AuthenticatedClient | Client, body: PnlRequest) -> PnlReply | Problem | None:
    """Gives a portfolio's P&L between two dates, by trade and by cause.

    Args:
        body (PnlRequest): A stored portfolio, from one stored date to the date of `market`.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PnlReply | Problem
    """

    return sync_detailed(client=client, body=body).parsed


async def asyncio_detailed(*, client: AuthenticatedClient | Client, body: PnlRequest) -> Response[PnlReply | Problem]:
    """Gives a portfolio's P&L between two dates, by trade and by cause.

    Args:
        body (PnlRequest): A stored portfolio, from one stored date to the date of `market`.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PnlReply | Problem]
    """

    kwargs = _get_kwargs(body=body)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(*, client: AuthenticatedClient | Client, body: PnlRequest) -> PnlReply | Problem | None:
    """Gives a portfolio's P&L between two dates, by trade and by cause.

    Args:
        body (PnlRequest): A stored portfolio, from one stored date to the date of `market`.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PnlReply | Problem
    """

    return (await asyncio_detailed(client=client, body=body)).parsed
