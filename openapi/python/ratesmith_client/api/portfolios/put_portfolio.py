from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.booking_reply import BookingReply
from ...models.portfolio import Portfolio
from ...models.problem import Problem
from ...types import UNSET, Response, Unset


def _get_kwargs(
    name: str, *, body: Portfolio, if_match: str | Unset = UNSET, if_none_match: str | Unset = UNSET
) -> dict[str, Any]:
    headers: dict[str, Any] = {}
    if not isinstance(if_match, Unset):
        headers["if-match"] = if_match

    if not isinstance(if_none_match, Unset):
        headers["if-none-match"] = if_none_match

    _kwargs: dict[str, Any] = {"method": "put", "url": "/v1/portfolios/{name}".format(name=quote(str(name), safe=""))}

    _kwargs["json"] = body.to_dict()

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> BookingReply | Problem | None:
    if response.status_code == 200:
        response_200 = BookingReply.from_dict(response.json())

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
) -> Response[BookingReply | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    name: str,
    *,
    client: AuthenticatedClient | Client,
    body: Portfolio,
    if_match: str | Unset = UNSET,
    if_none_match: str | Unset = UNSET,
) -> Response[BookingReply | Problem]:
    """Stores a whole book as the latest version.

    Args:
        name (str): The portfolio's name.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        if_none_match (str | Unset): `*` refuses to replace a portfolio that exists.
        body (Portfolio): A whole book.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[BookingReply | Problem]
    """

    kwargs = _get_kwargs(name=name, body=body, if_match=if_match, if_none_match=if_none_match)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    name: str,
    *,
    client: AuthenticatedClient | Client,
    body: Portfolio,
    if_match: str | Unset = UNSET,
    if_none_match: str | Unset = UNSET,
) -> BookingReply | Problem | None:
    """Stores a whole book as the latest version.

    Args:
        name (str): The portfolio's name.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        if_none_match (str | Unset): `*` refuses to replace a portfolio that exists.
        body (Portfolio): A whole book.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        BookingReply | Problem
    """

    return sync_detailed(name=name, client=client, body=body, if_match=if_match, if_none_match=if_none_match).parsed


async def asyncio_detailed(
    name: str,
    *,
    client: AuthenticatedClient | Client,
    body: Portfolio,
    if_match: str | Unset = UNSET,
    if_none_match: str | Unset = UNSET,
) -> Response[BookingReply | Problem]:
    """Stores a whole book as the latest version.

    Args:
        name (str): The portfolio's name.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        if_none_match (str | Unset): `*` refuses to replace a portfolio that exists.
        body (Portfolio): A whole book.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[BookingReply | Problem]
    """

    kwargs = _get_kwargs(name=name, body=body, if_match=if_match, if_none_match=if_none_match)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    name: str,
    *,
    client: AuthenticatedClient | Client,
    body: Portfolio,
    if_match: str | Unset = UNSET,
    if_none_match: str | Unset = UNSET,
) -> BookingReply | Problem | None:
    """Stores a whole book as the latest version.

    Args:
        name (str): The portfolio's name.
        if_match (str | Unset): The version that the change is meant for, as in the `ETag`.
        if_none_match (str | Unset): `*` refuses to replace a portfolio that exists.
        body (Portfolio): A whole book.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        BookingReply | Problem
    """

    return (
        await asyncio_detailed(name=name, client=client, body=body, if_match=if_match, if_none_match=if_none_match)
    ).parsed
