from http import HTTPStatus
from typing import Any

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.job_page import JobPage
from ...models.problem import Problem
from ...types import UNSET, Response, Unset


def _get_kwargs(
    *, cursor: str | Unset = UNSET, limit: int | Unset = UNSET, all_types: bool | Unset = UNSET
) -> dict[str, Any]:

    params: dict[str, Any] = {}

    params["cursor"] = cursor

    params["limit"] = limit

    params["all_types"] = all_types

    params = {k: v for k, v in params.items() if v is not UNSET and v is not None}

    _kwargs: dict[str, Any] = {"method": "get", "url": "/v1/jobs", "params": params}

    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> JobPage | Problem | None:
    if response.status_code == 200:
        response_200 = JobPage.from_dict(response.json())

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


def _build_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Response[JobPage | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    *,
    client: AuthenticatedClient | Client,
    cursor: str | Unset = UNSET,
    limit: int | Unset = UNSET,
    all_types: bool | Unset = UNSET,
) -> Response[JobPage | Problem]:
    """Lists the jobs.

    Args:
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.
        all_types (bool | Unset): Also lists jobs of the types `solve` and `pnl`, and of any later
            one.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[JobPage | Problem]
    """

    kwargs = _get_kwargs(cursor=cursor, limit=limit, all_types=all_types)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    *,
    client: AuthenticatedClient | Client,
    cursor: str | Unset = UNSET,
    limit: int | Unset = UNSET,
    all_types: bool | Unset = UNSET,
) -> JobPage | Problem | None:
    """Lists the jobs.

    Args:
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.
        all_types (bool | Unset): Also lists jobs of the types `solve` and `pnl`, and of any later
            one.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        JobPage | Problem
    """

    return sync_detailed(client=client, cursor=cursor, limit=limit, all_types=all_types).parsed


async def asyncio_detailed(
    *,
    client: AuthenticatedClient | Client,
    cursor: str | Unset = UNSET,
    limit: int | Unset = UNSET,
    all_types: bool | Unset = UNSET,
) -> Response[JobPage | Problem]:
    """Lists the jobs.

    Args:
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.
        all_types (bool | Unset): Also lists jobs of the types `solve` and `pnl`, and of any later
            one.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[JobPage | Problem]
    """

    kwargs = _get_kwargs(cursor=cursor, limit=limit, all_types=all_types)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    *,
    client: AuthenticatedClient | Client,
    cursor: str | Unset = UNSET,
    limit: int | Unset = UNSET,
    all_types: bool | Unset = UNSET,
) -> JobPage | Problem | None:
    """Lists the jobs.

    Args:
        cursor (str | Unset): The previous page's `next_cursor`.
        limit (int | Unset): The most entries on a page.
        all_types (bool | Unset): Also lists jobs of the types `solve` and `pnl`, and of any later
            one.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        JobPage | Problem
    """

    return (await asyncio_detailed(client=client, cursor=cursor, limit=limit, all_types=all_types)).parsed
