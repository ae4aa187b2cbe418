"""A client library for accessing Ratesmith"""

from .client import AuthenticatedClient, Client

__all__ = ("AuthenticatedClient", "Client")
