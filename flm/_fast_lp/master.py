"""The part of LP_FLM that HiGHS holds. All of it is floating point, and none of it is trusted.

The columns are y, then one for each client that may stay unmatched, then those that pricing has
found. The rows are the degrees and the size, then loads and odd cuts in the order of their coming.
"""

import math
from collections.abc import Sequence

import numpy as np

from flm._fast_lp.ascent import Estimate
from flm._fast_lp.costs import Array, Fixings, Service
from flm._fast_lp.forms import Form
from flm._fast_lp.odd_cuts import as_new_rows, odd_cuts
from flm._fast_lp.pricing import NEGLIGIBLE, Prices, best_columns, price
from flm._linear.highs import Entries, Vertex, WorkingLp

_CUT = -1
_VIOLATED = 1 - 1e-4
# After so many rounds without use, a column or a cut is dropped.
_COLUMN_PATIENCE, _CUT_PATIENCE = 20, 3


class Master:
    def __init__(self, form: Form, start: Estimate | None) -> None:
        """Without an estimate to start from, it holds every column."""
        self.form, self.lp = form, WorkingLp()
        self.fixings = Fixings()
        m, n = form.distances.shape
        self._m, self._n = m, n
        single = form.clients if form.unmatched else form.clients[:0]
        self.fixed_columns, self.fixed_rows = m + len(single), len(form.clients) + 1
        self._degree_row = np.full(n, -1)
        self._degree_row[form.clients] = np.arange(len(form.clients))
        # Of each priced column:
        self.facilities = self.links = self._column_idle = np.zeros(0, dtype=np.intp)
        # Of each column after y:
        self._ends = np.stack([single, np.full(len(single), n)])
        # Of each row after the size: i·n + j for a load, or _CUT.
        self._rows = self._row_idle = np.zeros(0, dtype=np.intp)
        # Of each cut: its nodes, and whether its row has their degree rows taken from it.
        self.cuts = np.zeros((0, n + 1 + m), dtype=bool)
        self._inward = np.zeros(0, dtype=bool)
        self._present = np.zeros(form.connection.shape, dtype=bool)
        self._purged_at = -math.inf
        # x ≤ 1 is implied, but lets the dual simplex method take in new columns at once.
        self._most = 1.0 if start else math.inf
        self._guess = start.beta if start else None

        sides = np.r_[np.ones(len(form.clients)), form.unmatched]
        self.lp.add_rows(sides, sides, _entries())
        self.lp.add_columns(form.opening, math.inf, _entries())
        each = np.arange(len(single))
        size_row = np.full(len(single), len(form.clients))
        entries = _entries((each, each, 1), (each, size_row, 1))
        self.lp.add_columns(np.zeros(len(each)), self._most, entries)
        self.fix(self.fixings)
        self.add_columns(*(start.columns if start else np.nonzero(~self._present)))
        self.add_cuts(start.cuts if start else [])

    def fix(self, fixings: Fixings) -> None:
        """Move to a node of the search, which must leave some facility usable."""
        self.fixings = fixings
        lower, upper = np.zeros(self._m), np.full(self._m, np.inf)
        lower[list(fixings.opened)] = upper[list(fixings.opened)] = 1
        upper[list(fixings.closed)] = 0
        self.lp.set_bounds(0, lower, upper)
        self._usable = np.flatnonzero(upper)
        edges, costs = self.form.reference, self.form.costs
        distances = self.form.distances[self._usable]
        ways = distances[:, costs.first[edges]] + distances[:, costs.second[edges]]
        self._fallback = Service(edges, self._usable[ways.argmin(axis=0)])

    def solve(self, deadline: float = math.inf) -> Vertex:
        # One whole solution among the columns keeps the LP feasible under any cuts.
        self.add_columns(*self.form.columns(self._fallback))
        return self.lp.solve(deadline)

    def lift_bounds(self) -> None:
        """Do without x ≤ 1 from now on, so that a basis alone describes a vertex."""
        self._most, count = math.inf, self._ends.shape[1]
        self.lp.set_bounds(self._m, np.zeros(count), np.full(count, np.inf))

    def converge(self) -> Vertex:
        while self.grow(vertex := self.solve(), self.prices(vertex)):
            pass
        return vertex

    def grow(self, vertex: Vertex, prices: Prices, deadline: float = math.inf) -> bool:
        """Add the columns and cuts that the vertex calls for, and say whether there were any."""
        columns, cuts = self.best_columns(prices), self._violated_cuts(vertex, deadline)
        if not cuts and not len(columns[0]):
            return False
        self._purge(vertex, prices.reduced)
        return bool(self.add_columns(*columns) + self.add_cuts(cuts))

    def best_columns(self, prices: Prices) -> tuple[Array, Array]:
        return best_columns(self.form, prices.reduced, ~self._present)

    def add_columns(self, facilities: Array, links: Array) -> int:
        """Add those that are new, with the load rows that they lack, and count them."""
        new = ~self._present[facilities, links]
        facilities, links = facilities[new], links[new]
        if not len(links):
            return 0
        ends = self.form.ends(facilities, links)
        side, owners = np.nonzero(ends < self._n)
        clients = ends[side, owners]
        load_rows = self._load_rows(facilities[owners] * self._n + clients)
        in_cuts = self._cut_coefficients(self.cuts, self._inward, ends)
        cut, column = np.nonzero(in_cuts)
        entries = _entries(
            (owners, self._degree_row[clients], 1),
            (owners, load_rows, 1),
            (column, self._cut_rows()[cut], in_cuts[cut, column]),
        )
        self.lp.add_columns(self.form.connection[facilities, links], self._most, entries)
        self._present[facilities, links] = True
        self.facilities = np.concatenate([self.facilities, facilities])
        self.links = np.concatenate([self.links, links])
        self._column_idle = np.concatenate([self._column_idle, np.zeros_like(links)])
        self._ends = np.concatenate([self._ends, ends], axis=1)
        return len(links)

    def add_cuts(self, sets: Sequence[Sequence[int] | Array]) -> int:
        """Add x(δ(U)) ≥ 1 for each new set, or the same less U's degree rows if that is sparser."""
        cuts = as_new_rows(sets, self.cuts)
        if not len(cuts):
            return 0
        across, inside = (
            self._cut_coefficients(cuts, np.full(len(cuts), way), self._ends) for way in (0, 1)
        )
        inward = np.count_nonzero(inside, axis=1) <= np.count_nonzero(across, axis=1)
        coefficients = np.where(inward[:, None], inside, across)
        cut, column = np.nonzero(coefficients)
        upper = inward * cuts[:, : self._n].sum(axis=1) - 1.0
        entries = _entries((cut, self._m + column, coefficients[cut, column]))
        self._add_rows(np.full(len(cuts), _CUT), upper, entries)
        self.cuts = np.concatenate([self.cuts, cuts])
        self._inward = np.concatenate([self._inward, inward])
        return len(cuts)

    def odd_sets(self) -> tuple[frozenset[int], ...]:
        return tuple(frozenset(np.flatnonzero(row[: self._n]).tolist()) for row in self.cuts)

    def loads(self) -> tuple[Array, Array, Array]:
        """The row, the facility and the client of each load constraint."""
        rows = np.flatnonzero(self._rows != _CUT)
        return self.fixed_rows + rows, *np.divmod(self._rows[rows], self._n)

    def _cut_rows(self) -> Array:
        return self.fixed_rows + np.flatnonzero(self._rows == _CUT)

    def _cut_coefficients(self, cuts: Array, inward: Array, ends: Array) -> Array:
        one, other = cuts[:, ends[0]], cuts[:, ends[1]]
        degrees = one.view(np.int8) + (other & (ends[1] < self._n))
        return np.asarray(degrees * inward.astype(np.int8)[:, None] - (one ^ other))

    def _load_rows(self, keys: Array) -> Array:
        row_of = np.full(self._m * self._n + 1, -1)
        row_of[self._rows] = np.arange(len(self._rows))
        if len(missing := np.unique(keys[row_of[keys] < 0])):
            each = np.arange(len(missing))
            row_of[missing] = len(self._rows) + each
            self._add_rows(missing, np.zeros(len(each)), _entries((each, missing // self._n, -1)))
        return np.asarray(self.fixed_rows + row_of[keys])

    def _add_rows(self, keys: Array, upper: Array, entries: Entries) -> None:
        self.lp.add_rows(np.full(len(keys), -np.inf), upper, entries)
        self._rows = np.concatenate([self._rows, keys])
        self._row_idle = np.concatenate([self._row_idle, np.zeros_like(keys)])

    def _violated_cuts(self, vertex: Vertex, deadline: float) -> list[list[int]]:
        if self.form.kind == "forced":
            return []
        used = np.flatnonzero(vertex.primal[self._m :] > 1e-7)
        support = self._ends[:, used], vertex.primal[self._m + used], self._n
        return odd_cuts(*support, below=_VIOLATED, deadline=deadline)

    def prices(self, vertex: Vertex) -> Prices:
        form, dual = self.form, vertex.dual
        weights = -dual[self._cut_rows()]
        binding = weights > 0
        inward = binding & self._inward
        by_client = np.einsum("c,cj->j", weights[inward], self.cuts[inward, : self._n])
        by_client[form.clients] -= dual[: len(form.clients)]
        unloaded = form.connection + form.over_links(by_client)
        if binding.any():
            unloaded -= form.crossing(self.cuts[binding], weights[binding])
        unloaded[list(self.fixings.closed)] = np.inf
        beta = np.zeros((self._m, self._n))
        rows, facilities, clients = self.loads()
        beta[facilities, clients] = -dual[rows]
        if self._guess is None:
            return price(form, unloaded, beta, rows[:0], beta)
        return price(
            form, unloaded, beta, np.flatnonzero(vertex.primal[: self._m] <= 0), self._guess
        )

    def _purge(self, vertex: Vertex, reduced: Array) -> None:
        """Drop the columns and cuts that have long been idle, and the loads left empty."""
        dear = reduced[self.facilities, self.links] > NEGLIGIBLE
        self._column_idle = (self._column_idle + 1) * dear
        self._row_idle = (self._row_idle + 1) * (vertex.dual[self.fixed_rows :] == 0)
        # With no purge at an unchanged value, the same columns cannot come and go for ever.
        if abs(vertex.value - self._purged_at) <= 1e-9 * vertex.value:
            return
        self._purged_at = vertex.value
        basis = self.lp.basis()
        stays = np.r_[np.ones(self.fixed_columns, bool), self._column_idle < _COLUMN_PATIENCE]
        stays[basis.columns] = True
        kept = stays[self.fixed_columns :]
        self._present[self.facilities[~kept], self.links[~kept]] = False
        self.facilities, self.links = self.facilities[kept], self.links[kept]
        self._column_idle, self._ends = self._column_idle[kept], self._ends[:, stays[self._m :]]

        ends = self._ends[:, self.fixed_columns - self._m :]
        needed = np.isin(self._rows, (self.facilities * self._n + ends)[ends < self._n])
        is_cut = self._rows == _CUT
        needed |= is_cut & (self._row_idle < _CUT_PATIENCE)
        loose = np.zeros(self.fixed_rows + len(needed), dtype=bool)
        loose[basis.rows] = True
        needed |= ~loose[self.fixed_rows :]
        self.cuts, self._inward = self.cuts[needed[is_cut]], self._inward[needed[is_cut]]
        self._rows, self._row_idle = self._rows[needed], self._row_idle[needed]
        self.lp.delete(np.flatnonzero(~stays), self.fixed_rows + np.flatnonzero(~needed))


def _entries(*blocks: tuple[Array, Array, Array | int]) -> Entries:
    nothing = np.zeros(0, dtype=np.intp)
    full = [(owners, places, np.broadcast_to(a, len(owners))) for owners, places, a in blocks]
    return Entries(*map(np.concatenate, zip((nothing,) * 3, *full, strict=True)))
