from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.portfolio_version_page import PortfolioVersionPage
from ...models.problem import Problem
from ...types import UNSET, Response, Unset


def _get_kwargs(name: str, *, cursor: str | Unset = UNSET, limit: int | Unset = UNSET) -> dict[str, Any]:

    params: dict[str, Any] = {}

    params["cursor"] = cursor

    params["limit"] = limit

    params = {k: v for k, v in params.items() if v is not UNSET and v is not None}

    _kwargs: dict[str, Any] = {
        "method": "get",
        "url": "/v1/portfolios/{name}/versions".format(name=quote(str(name), safe="")),
        "params": params,
    }

    return _kwargs


def _parse_response(
    *, client: AuthenticatedClient | Client, response: httpx.Response
) -> PortfolioVersionPage | Problem | None:
    if response.status_code == 200:
        response_200 = PortfolioVersionPage.from_dict(response.json())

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
) -> Response[PortfolioVersionPage | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    name: str, *, client: AuthenticatedClient | Client, cursor: str | Unset = UNSET, limit: int | Unset = UNSET
) -> Response[PortfolioVersionPage | Problem]:
    """Lists a portfolio's versions.

    Args:
        name (str): The portfolio's name.
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PortfolioVersionPage | Problem]
    """

    kwargs = _get_kwargs(name=name, cursor=cursor, limit=limit)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    name: str, *, client: AuthenticatedClient | Client, cursor: str | Unset = UNSET, limit: int | Unset = UNSET
) -> PortfolioVersionPage | Problem | None:
    """Lists a portfolio's versions.

    Args:
        name (str): The portfolio's name.
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PortfolioVersionPage | Problem
    """

    return sync_detailed(name=name, client=client, cursor=cursor, limit=limit).parsed


async def asyncio_detailed(
    name: str, *, client: AuthenticatedClient | Client, cursor: str | Unset = UNSET, limit: int | Unset = UNSET
) -> Response[PortfolioVersionPage | Problem]:
    """Lists a portfolio's versions.

    Args:
        name (str): The portfolio's name.
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PortfolioVersionPage | Problem]
    """

    kwargs = _get_kwargs(name=name, cursor=cursor, limit=limit)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    name: str, *, client: AuthenticatedClient | Client, cursor: str | Unset = UNSET, limit: int | Unset = UNSET
) -> PortfolioVersionPage | Problem | None:
    """Lists a portfolio's versions.

    Args:
        name (str): The portfolio's name.
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PortfolioVersionPage | Problem
    """

    return (await asyncio_detailed(name=name, client=client, cursor=cursor, limit=limit)).parsed
