"""Verification: the paper's claims as checks, and the audit that runs them.

The public names are those of ``__init__.pyi``, and those of `properties.strategies`. Each loads
on first use.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
