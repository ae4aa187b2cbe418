from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import httpx

from ... import errors
from ...client import AuthenticatedClient, Client
from ...models.prediction_reply import PredictionReply
from ...models.prediction_request import PredictionRequest
from ...models.problem import Problem
from ...types import Response


def _get_kwargs(id: str, *, body: PredictionRequest) -> dict[str, Any]:
    headers: dict[str, Any] = {}

    _kwargs: dict[str, Any] = {
        "method": "post",
        "url": "/v1/surrogates/{id}/predict".format(id=quote(str(id), safe="")),
    }

    _kwargs["json"] = body.to_dict()

    headers["Content-Type"] = "application/json"

    _kwargs["headers"] = headers
    return _kwargs


def _parse_response(
    *, client: AuthenticatedClient | Client, response: httpx.Response
) -> PredictionReply | Problem | None:
    if response.status_code == 200:
        response_200 = PredictionReply.from_dict(response.json())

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
) -> Response[PredictionReply | Problem]:
    return Response(
        status_code=HTTPStatus(response.status_code),
        content=response.content,
        headers=response.headers,
        parsed=_parse_response(client=client, response=response),
    )


def sync_detailed(
    id: str, *, client: AuthenticatedClient | Client, body: PredictionRequest
) -> Response[PredictionReply | Problem]:
    """Prices a batch of points, with sensitivities.

    Args:
        id (str): From the reply to the training.
        body (PredictionRequest): Points to price.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PredictionReply | Problem]
    """

    kwargs = _get_kwargs(id=id, body=body)

    response = client.get_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


def sync(id: str, *, client: AuthenticatedClient | Client, body: PredictionRequest) -> PredictionReply | Problem | None:
    """Prices a batch of points, with sensitivities.

    Args:
        id (str): From the reply to the training.
        body (PredictionRequest): Points to price.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PredictionReply | Problem
    """

    return sync_detailed(id=id, client=client, body=body).parsed


async def asyncio_detailed(
    id: str, *, client: AuthenticatedClient | Client, body: PredictionRequest
) -> Response[PredictionReply | Problem]:
    """Prices a batch of points, with sensitivities.

    Args:
        id (str): From the reply to the training.
        body (PredictionRequest): Points to price.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        Response[PredictionReply | Problem]
    """

    kwargs = _get_kwargs(id=id, body=body)

    response = await client.get_async_httpx_client().request(**kwargs)

    return _build_response(client=client, response=response)


async def asyncio(
    id: str, *, client: AuthenticatedClient | Client, body: PredictionRequest
) -> PredictionReply | Problem | None:
    """Prices a batch of points, with sensitivities.

    Args:
        id (str): From the reply to the training.
        body (PredictionRequest): Points to price.

    Raises:
        errors.UnexpectedStatus: If the server returns an undocumented status code and Client.raise_on_unexpected_status is True.
        httpx.TimeoutException: If the request takes longer than Client.timeout.

    Returns:
        PredictionReply | Problem
    """

    return (await asyncio_detailed(id=id, client=client, body=body)).parsed
