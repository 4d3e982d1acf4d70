"""The client of ipog, a global optimizer that you call over HTTP."""

from .client import AsyncClient as AsyncClient
from .client import Client as Client
from .errors import IpogError as IpogError
from .generated.models import *  # noqa: F403
from .search import Interruption as Interruption
from .search import interruption_of as interruption_of
