"""Nearly optimal multipliers without an LP solver, by ascent on a smoothed dual.

With an entropy term of weight ε in the objective, x(i, e) = exp(−reduced cost / ε), and each block
of dual variables has a closed-form step, as in Sinkhorn's method. The steps carry momentum, and ε
shrinks as they go. The outcome tells the simplex method which few columns and cuts will matter.

The sparse products are written in numpy: beside Pyomo, any import of SciPy takes over a second.
"""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flm._fast_lp.costs import Array
from flm._fast_lp.forms import Form
from flm._fast_lp.soft_cuts import SoftCuts

_FEW_CLIENTS, _MANY_CLIENTS = 250, 1500
_STEPS_PER_SEPARATION, _STEPS_PER_THOROUGH_SEPARATION = 10, 100
_STEPS_PER_REPORT = 200
_LEAST_LOG_SHARE = -12
_LEAST_LOG_OPENING = -8
_LARGEST_EXPONENT = 70
_CELLS_OF_A_BAND = 2**17
_MOST_CUT_CELLS, _MOST_LP_COLUMNS = 10**8, 2 * 10**7


class Estimate(NamedTuple):
    """`beta[i, j]` and y, with the columns and cuts that look useful."""

    beta: Array
    y: Array
    columns: tuple[Array, Array]
    cuts: list[Array]

    def fits_an_lp(self, form: Form) -> bool:
        """The restricted LP has dense tables of cuts by columns, and of facilities by links."""
        width = max(len(self.columns[0]), len(form.first))
        return len(self.cuts) * width <= _MOST_CUT_CELLS and form.size <= _MOST_LP_COLUMNS


class _Schedule(NamedTuple):
    """Momentum remembers so many steps, and ε runs between these shares of what a client pays."""

    steps: int
    memory: float
    first: float = 0.2
    last: float = 0.01

    @classmethod
    def of(cls, form: Form) -> "_Schedule":
        n, paired = len(form.clients), form.kind == "pairs"
        if paired and n > _MANY_CLIENTS:
            # Here a long memory makes the prices swing.
            return cls(300, 6)
        work = n if paired else n / 2
        if n <= _FEW_CLIENTS:
            # The LP that follows does the rest sooner than more steps would.
            steps = 30 + int(0.3 * work)
            return cls(steps, max(steps / 12, 5), first=0.35, last=0.04)
        steps = min(40 + int(0.45 * work), 800)
        return cls(steps, min(steps / 12, 30))


def estimate(
    form: Form, deadline: float = math.inf, report: Callable[[Estimate], object] | None = None
) -> Estimate:
    """Ends by the deadline, with fewer steps if it must. A long run reports as it goes."""
    steps, memory, first, last = _Schedule.of(form)
    ascent = _Ascent(form, momentum=1 - 1 / memory)
    paid = max(float(ascent.u.mean()), 1e-6)
    started = time.monotonic()
    for step in range(1, steps + 1):
        done = max(step / steps, (time.monotonic() - started) / max(deadline - started, 1e-9))
        ascent.step(paid * first * (last / first) ** min(done, 1))
        if done >= 1:
            break
        if form.kind == "pairs" and step % _STEPS_PER_SEPARATION == 0 and step < steps - 5:
            ascent.cuts.renew(thoroughly=step % _STEPS_PER_THOROUGH_SEPARATION == 0)
        if report and step % _STEPS_PER_REPORT == 0:
            report(ascent.estimate())
    return ascent.estimate()


class _Ascent:
    """Arrays have a row for each facility and a column for each client, in single precision."""

    def __init__(self, form: Form, momentum: float) -> None:
        self.form, self.momentum = form, momentum
        n = len(form.clients)
        self.paired = form.kind == "pairs"
        table = form.distances[:, form.clients] if self.paired else form.connection
        self.distances = table.astype(np.float32, order="C")
        self.opening = form.opening.astype(np.float32)
        self.beta = self.earlier_beta = (self.opening / n)[:, None].repeat(n, axis=1)
        self.u = self.earlier_u = (self.distances + self.beta).min(axis=0)
        self.level = np.zeros((len(form.opening), 1), dtype=np.float32)
        self.counts = np.arange(1, n + 1, dtype=np.float32)
        if self.paired:
            self.ends = np.searchsorted(form.clients, [form.costs.first, form.costs.second])
            self.bands, self.rank = _bands(self.ends, len(form.opening))
            # x(i, e) / y(i), with a row for each pair, and one of zeros that fills the bands.
            self.shares = np.zeros((self.ends.shape[1] + 1, len(form.opening)), dtype=np.float32)
            self.cuts = SoftCuts(self.ends, n)

    def step(self, epsilon: float) -> None:
        beta = self.beta + self.momentum * (self.beta - self.earlier_beta)
        u = self.u + self.momentum * (self.u - self.earlier_u)
        self.earlier_beta, self.earlier_u = self.beta, self.u
        # Both ends of a pair move at once, so each goes half of the way.
        pace = epsilon / 2 if self.paired else epsilon
        wanted, gains = u - self.distances, u
        if self.paired:
            on_pairs, on_singles = self.cuts.rewards(self.momentum)
            gains = u + on_singles
            beta += self.level
            loads = self._loads((wanted - beta) / epsilon, on_pairs / epsilon)
            wanted = beta + pace * np.log(loads)
        # A facility spends its opening cost on levelling its largest loads. That level is its y.
        self.level = self._levels(wanted)
        kept = np.minimum(wanted, self.level)
        self.beta = wanted - kept
        self.log_y, self.log_loads = self.level[:, 0] / pace, kept / pace
        degrees, single = _exp(self.log_loads).sum(axis=0), np.zeros(len(u), dtype=np.float32)
        if self.form.unmatched:
            single = _exp((gains - gains.max()) / epsilon)
            single *= self.form.unmatched / single.sum()
            degrees += single
        self.u = u - pace * np.log(degrees)
        if self.paired:
            on_edges = np.einsum("ei,i->e", self.shares[:-1], _exp(np.minimum(self.log_y, 5)))
            self.cuts.step(np.concatenate([on_edges, single]), epsilon)

    def _loads(self, exponents: Array, rewards: Array) -> Array:
        """x(i, j) / y(i), by way of the shares."""
        by_client, shares = np.ascontiguousarray(exponents.T), self.shares[:-1]
        np.add(by_client.take(self.ends[0], axis=0), by_client.take(self.ends[1], axis=0), shares)
        shares += rewards.astype(np.float32)[:, None]
        np.exp(shares.clip(-_LARGEST_EXPONENT, _LARGEST_EXPONENT, out=shares), out=shares)
        loads = np.zeros(by_client.shape, dtype=np.float32)
        for band in self.bands:
            taken = self.shares.take(band, axis=0)
            loads[: band.shape[1]] += taken.sum(axis=0) if len(band) > 1 else taken[0]
        return np.ascontiguousarray(loads.take(self.rank, axis=0).T)

    def _levels(self, wanted: Array) -> Array:
        """For each row, the level above which its entries add up to its opening cost."""
        rows = -wanted
        rows.sort(axis=1)
        rows[:, 0] += self.opening
        return np.asarray(-(rows.cumsum(axis=1) / self.counts).min(axis=1, keepdims=True))

    def estimate(self) -> Estimate:
        form, log_y = self.form, self.log_y[:, None]
        beta = np.zeros(form.distances.shape)
        beta[:, form.clients] = self.beta
        log_shares = np.log(self.shares[:-1].T) if self.paired else self.log_loads - log_y
        useful = (log_shares > _LEAST_LOG_SHARE) & (log_y > _LEAST_LOG_OPENING)
        facilities, links = np.nonzero(useful)
        cuts = [form.clients[list(nodes)] for nodes in self.cuts.binding()] if self.paired else []
        return Estimate(beta, _exp(self.log_y).astype(np.float64), (facilities, links), cuts)


def _bands(ends: Array, facilities: int) -> tuple[list[Array], Array]:
    """The edges of each client in a column, cut into bands, and the column of each client.

    Clients stand by falling degree, so each band is narrower than the one above it.
    """
    clients, pairs = ends.ravel(), ends.shape[1]
    degrees = np.bincount(clients)
    edges, starts = clients.argsort(kind="stable") % pairs, degrees.cumsum() - degrees
    order, bands, top = np.argsort(-degrees, kind="stable"), [], 0
    while len(wide := order[degrees[order] > top]):
        height = max(_CELLS_OF_A_BAND // (facilities * len(wide)), 1)
        bottom = min(top + height, int(degrees[wide[len(wide) // 3]]))
        turns, top = np.arange(top, bottom)[:, None], bottom
        places = edges.take(starts[wide] + turns, mode="clip")
        bands.append(np.where(turns < degrees[wide], places, pairs))
    return bands, order.argsort()


def _exp(exponents: Array) -> Array:
    return np.asarray(np.exp(exponents.clip(-50, 50)))
