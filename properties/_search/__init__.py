"""The search for worst cases: moves on the structure, alternating with an LP for the numbers."""

from properties._search.report import SearchReport
from properties._search.run import search

__all__ = ["SearchReport", "search"]
