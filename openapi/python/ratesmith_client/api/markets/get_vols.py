from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.problem import Problem
from ...models.vol_readout import VolReadout
from ...models.vol_unit import VolUnit
from ...types import UNSET, Response, Unset


def _get_kwargs(
    name: str,
    date: str,
    index: str,
    *,
    expiries: list[str] | Unset = UNSET,
    tenors: list[str] | Unset = UNSET,
    strike_offsets: list[float] | Unset = UNSET,
    unit: VolUnit | Unset = UNSET,
    shift: float | Unset = UNSET,
    version: str | Unset = UNSET,
) -> dict[str, Any]:

    params: dict[str, Any] = {}

    json_expiries: list[str] | Unset = UNSET
    if not isinstance(expiries, Unset):
        json_expiries = expiries

    params["expiries"] = json_expiries

    json_tenors: list[str] | Unset = UNSET
    if not isinstance(tenors, Unset):
        json_tenors = tenors

    params["tenors"] = json_tenors

    json_strike_offsets: list[float] | Unset = UNSET
    if not isinstance(strike_offsets, Unset):
        json_strike_offsets = strike_offsets

    params["strike_offsets"] = json_strike_offsets

    json_unit: str | Unset = UNSET
    if not isinstance(unit, Unset):
        json_unit = unit

    params["unit"] = json_unit

    params["shift"] = shift

    params["version"] = version

    params = {k: v for k, v in params.items() if v is not UNSET and v is not None}

    _kwargs: dict[str, Any] = {
        "method": "get",
        "url": "/v1/markets/{name}/{date}/vols/{index}".format(
            name=quote(str(name), safe=""), date=quote(str(date), safe=""), index=quote(str(index), safe="")
        ),
        "params": params,
    }

    return _kwargs


def _parse_response(*, client: AuthenticatedClient | Client, response: httpx.Response) -> Problem | VolReadout | None:
    if response.status_code == 200:
        response_200 = VolReadout.from_dict(response.json())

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
) -> Response[Problem | VolReadout]:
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
    expiries: list[str] | Unset = UNSET,
    tenors: list[str] | Unset = UNSET,
    strike_offsets: list[float] | Unset = UNSET,
    unit: VolUnit | Unset = UNSET,
    shift: float | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Response[Problem | VolReadout]:
    """Reads swaption vols and smiles, in either unit, and the stripped caplet vols.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        expiries (list[str] | Unset): By default those quoted.
        tenors (list[str] | Unset): By default those quoted.
        strike_offsets (list[float] | Unset): Strikes less the forward. By default 0.
        unit (VolUnit | Unset):
        shift (float | Unset): For lognormal vols. By default the quotes'.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[Problem | VolReadout]
    """

    kwargs = _get_kwargs(
        name=name,
        date=date,
        index=index,
        expiries=expiries,
        tenors=tenors,
        strike_offsets=strike_offsets,
        unit=unit,
        shift=shift,
        version=version,
    )

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    expiries: list[str] | Unset = UNSET,
    tenors: list[str] | Unset = UNSET,
    strike_offsets: list[float] | Unset = UNSET,
    unit: VolUnit | Unset = UNSET,
    shift: float | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Problem | VolReadout | None:
    """Reads swaption vols and smiles, in either unit, and the stripped caplet vols.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        expiries (list[str] | Unset): By default those quoted.
        tenors (list[str] | Unset): By default those quoted.
        strike_offsets (list[float] | Unset): Strikes less the forward. By default 0.
        unit (VolUnit | Unset):
        shift (float | Unset): For lognormal vols. By default the quotes'.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Problem | VolReadout
    """

    return sync_detailed(
        name=name,
        date=date,
        index=index,
        client=client,
        expiries=expiries,
        tenors=tenors,
        strike_offsets=strike_offsets,
        unit=unit,
        shift=shift,
        version=version,
    ).parsed


async def asyncio_detailed(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    expiries: list[str] | Unset = UNSET,
    tenors: list[str] | Unset = UNSET,
    strike_offsets: list[float] | Unset = UNSET,
    unit: VolUnit | Unset = UNSET,
    shift: float | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Response[Problem | VolReadout]:
    """Reads swaption vols and smiles, in either unit, and the stripped caplet vols.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        expiries (list[str] | Unset): By default those quoted.
        tenors (list[str] | Unset): By default those quoted.
        strike_offsets (list[float] | Unset): Strikes less the forward. By default 0.
        unit (VolUnit | Unset):
        shift (float | Unset): For lognormal vols. By default the quotes'.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[Problem | VolReadout]
    """

    kwargs = _get_kwargs(
        name=name,
        date=date,
        index=index,
        expiries=expiries,
        tenors=tenors,
        strike_offsets=strike_offsets,
        unit=unit,
        shift=shift,
        version=version,
    )

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    name: str,
    date: str,
    index: str,
    *,
    client: AuthenticatedClient | Client,
    expiries: list[str] | Unset = UNSET,
    tenors: list[str] | Unset = UNSET,
    strike_offsets: list[float] | Unset = UNSET,
    unit: VolUnit | Unset = UNSET,
    shift: float | Unset = UNSET,
    version: str | Unset = UNSET,
) -> Problem | VolReadout | None:
    """Reads swaption vols and smiles, in either unit, and the stripped caplet vols.

    Args:
        name (str): The market's name.
        date (str): The market date.
        index (str): The index.
        expiries (list[str] | Unset): By default those quoted.
        tenors (list[str] | Unset): By default those quoted.
        strike_offsets (list[float] | Unset): Strikes less the forward. By default 0.
        unit (VolUnit | Unset):
        shift (float | Unset): For lognormal vols. By default the quotes'.
        version (str | Unset): By default the latest.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Problem | VolReadout
    """

    return (
        await asyncio_detailed(
            name=name,
            date=date,
            index=index,
            client=client,
            expiries=expiries,
            tenors=tenors,
            strike_offsets=strike_offsets,
            unit=unit,
            shift=shift,
            version=version,
        )
    ).parsed
