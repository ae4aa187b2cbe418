from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.market_fit import MarketFit
from ...models.problem import Problem
from ...models.snapshot import Snapshot
from ...types import UNSET, Response, Unset


def _get_kwargs(name: str, date: str, *, body: Snapshot, if_match: str | Unset = UNSET) -> dict[str, Any]:
    headers: dict[str, Any] = {}
    if not isinstance(if_match, Unset):
        headers["if-match"] = if_match

    _kwargs: dict[str, Any] = {
        "method": "put",
        "url": "/v1/markets/{name}/{date}".format(name=quote(str(name), safe=""), date=quote(str(date), safe="")),
    }

    _kwargs["json"] = body.to_dict()

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> MarketFit | Problem | None:
    if response.status_code == 200:
        response_200 = MarketFit.from_dict(response.json())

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


def _build_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Response[MarketFit | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    name: str, date: str, *, client: AuthenticatedClient | Client, body: Snapshot, if_match: str | Unset = UNSET
) -> Response[MarketFit | Problem]:
    """Builds a snapshot and stores it as the latest version. One whose curves do not build is not stored.

    Args:
        name (str): The market's name.
        date (str): The market date.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        body (Snapshot): The quotes of one market date.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[MarketFit | Problem]
    """

    kwargs = _get_kwargs(name=name, date=date, body=body, if_match=if_match)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    name: str, date: str, *, client: AuthenticatedClient | Client, body: Snapshot, if_match: str | Unset = UNSET
) -> MarketFit | Problem | None:
    """Builds a snapshot and stores it as the latest version. One whose curves do not build is not stored.

    Args:
        name (str): The market's name.
        date (str): The market date.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        body (Snapshot): The quotes of one market date.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        MarketFit | Problem
    """

    return sync_detailed(name=name, date=date, client=client, body=body, if_match=if_match).parsed


async def asyncio_detailed(
    name: str, date: str, *, client: AuthenticatedClient | Client, body: Snapshot, if_match: str | Unset = UNSET
) -> Response[MarketFit | Problem]:
    """Builds a snapshot and stores it as the latest version. One whose curves do not build is not stored.

    Args:
        name (str): The market's name.
        date (str): The market date.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        body (Snapshot): The quotes of one market date.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[MarketFit | Problem]
    """

    kwargs = _get_kwargs(name=name, date=date, body=body, if_match=if_match)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    name: str, date: str, *, client: AuthenticatedClient | Client, body: Snapshot, if_match: str | Unset = UNSET
) -> MarketFit | Problem | None:
    """Builds a snapshot and stores it as the latest version. One whose curves do not build is not stored.

    Args:
        name (str): The market's name.
        date (str): The market date.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        body (Snapshot): The quotes of one market date.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        MarketFit | Problem
    """

    return (await asyncio_detailed(name=name, date=date, client=client, body=body, if_match=if_match)).parsed
