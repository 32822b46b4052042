"""Facility Location with Matching: the problem, its LP and its approximation algorithms.

Lemmas, sections and algorithms are numbered as in Abbasi, Böhm, Byrka, Mohammadi and Shin,
"Servicing Matched Client Pairs with Facilities" (arXiv:2602.19680).

The public names are those of ``__init__.pyi``. Each loads on first use, so reading and checking
files imports no solver.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
