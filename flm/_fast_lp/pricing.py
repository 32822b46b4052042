"""The multipliers and the new columns that the duals of the restricted LP call for.

For a facility at y = 0 the LP's own multipliers fit only the columns that it holds. So others are
sought that fit all columns and add up to no more than the opening cost. If there are such, the
facility is *at rest*: it needs no columns. Most facilities never enter the LP at all.
"""

from typing import NamedTuple

import numpy as np

from flm._fast_lp.costs import Array
from flm._fast_lp.forms import Form

NEGLIGIBLE = 1e-7

_BALANCING_ROUNDS = 8
_COLUMNS_PER_CLIENT = 3


class Prices(NamedTuple):
    """`beta[i, j]`, the reduced costs by facility and link, and which facilities are at rest."""

    beta: Array
    reduced: Array
    at_rest: Array


def price(form: Form, unloaded: Array, beta: Array, unused: Array, guess: Array) -> Prices:
    """From reduced costs that leave β out, the LP's β, the facilities at 0, and a guess at β."""
    covers = _covers(form, form.margin - unloaded[unused], guess[unused])
    needed, budget = covers.sum(axis=1), form.opening[unused]
    fits = needed <= budget
    at_rest = np.zeros(len(beta), dtype=bool)
    at_rest[unused[fits]] = True
    beta[unused[fits]] = covers[fits]
    # Where the LP has no multipliers yet, these point to better first columns than zeros would.
    waking = ~fits & ~beta[unused].any(axis=1)
    beta[unused[waking]] = covers[waking] * (budget[waking] / needed[waking])[:, None]
    return Prices(beta, unloaded + form.over_links(beta), at_rest)


def _covers(form: Form, gains: Array, guess: Array) -> Array:
    """For each row of gains by link, small β ≥ 0 that add up to the gain on every link."""
    if form.kind != "pairs":
        covers = np.zeros(guess.shape)
        covers[:, form.first] = np.maximum(gains, 0)
        return covers
    rows, links = np.nonzero(gains > 0)
    wanted, beta = gains[rows, links], guess.flatten()
    one, other = form.ends(rows, links) + rows * form.outside
    # Each client takes half of its largest shortfall, or gives up half of its smallest surplus.
    for _ in range(_BALANCING_ROUNDS):
        half = (wanted - beta[one] - beta[other]) / 2
        change = -beta
        np.maximum.at(change, one, half)
        np.maximum.at(change, other, half)
        beta += change
    return beta.reshape(guess.shape)


def best_columns(form: Form, reduced: Array, absent: Array) -> tuple[Array, Array]:
    """Columns of negative reduced cost, each the best at its facility for one of its clients."""
    facilities, links = np.nonzero((reduced < -NEGLIGIBLE) & absent)
    order = np.argsort(reduced[facilities, links], kind="stable")
    if form.kind == "pairs":
        loads = form.ends(facilities, links) + facilities * form.outside
        firsts = np.unique(loads.T[order].ravel(), return_index=True)[1]
        order = order[np.unique(firsts // 2)]
    order = order[: _COLUMNS_PER_CLIENT * len(form.clients)]
    return facilities[order], links[order]
