from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.curve_readout import CurveReadout
from ...models.problem import Problem
from ...types import UNSET, Response, Unset


def _get_kwargs(
    name: str, date: str, index: str, *, dates: list[str] | Unset = UNSET, version: str | Unset = UNSET
) -> dict[str, Any]:

    params: dict[str, Any] = {}

    json_dates: list[str] | Unset = UNSET
    if not isinstance(dates, Unset):
        json_dates = dates

    params["dates"] = json_dates

    params["version"] = version

    params = {k: v for k, v in params.items() if v is not UNSET and v is not None}

    _kwargs: dict[str, Any] = {
        "method": "get",
        "url": "/v1/markets/{name}/{date}/curves/{index}".format(
            name=quote(str(name), safe=""), date=quote(str(date), safe=""), index=quote(str(index), safe="")
        ),
        "params": params,
    }

    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> CurveReadout | Problem | None:
    if response.status_code == 200:
        response_200 = CurveReadout.from_dict(response.json())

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
) -> Response[CurveReadout | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    dates: list[str] | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Response[CurveReadout | Problem]:
    """Reads discount factors, zero rates and forward rates.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        dates (list[str] | Unset): Dates or tenors, one per parameter. By default the nodes.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[CurveReadout | Problem]
    """

    kwargs = _get_kwargs(name=name, date=date, index=index, dates=dates, version=version)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    dates: list[str] | Unset = UNSET,
    version: str | Unset = UNSET,
) -> CurveReadout | Problem | None:
    """Reads discount factors, zero rates and forward rates.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        dates (list[str] | Unset): Dates or tenors, one per parameter. By default the nodes.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        CurveReadout | Problem
    """

    return sync_detailed(name=name, date=date, index=index, client=client, dates=dates, version=version).parsed


async def asyncio_detailed(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    dates: list[str] | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Response[CurveReadout | Problem]:
    """Reads discount factors, zero rates and forward rates.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        dates (list[str] | Unset): Dates or tenors, one per parameter. By default the nodes.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[CurveReadout | Problem]
    """

    kwargs = _get_kwargs(name=name, date=date, index=index, dates=dates, version=version)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    dates: list[str] | Unset = UNSET,
    version: str | Unset = UNSET,
) -> CurveReadout | Problem | None:
    """Reads discount factors, zero rates and forward rates.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        dates (list[str] | Unset): Dates or tenors, one per parameter. By default the nodes.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        CurveReadout | Problem
    """

    return (
        await asyncio_detailed(name=name, date=date, index=index, client=client, dates=dates, version=version)
    ).parsed
