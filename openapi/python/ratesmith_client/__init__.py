"""A client of the Ratesmith service: `Ratesmith` for scripts and notebooks, and typed functions for each route."""

from .client import AuthenticatedClient, Client
from .notebook.errors import RatesmithError
from .notebook.remote import Ratesmith

__all__ = ("AuthenticatedClient", "Client", "Ratesmith", "RatesmithError")
