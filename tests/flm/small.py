"""Small instances by position, and the definitions that the algorithms are held against."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import flm

HALF, THIRD, QUARTER = Fraction(1, 2), Fraction(1, 3), Fraction(1, 4)
TWO_TRIANGLES = [(0, 1), (0, 2), (1, 2), (3, 4), (3, 5), (4, 5)]
PRISM = [*TWO_TRIANGLES, (0, 3), (1, 4), (2, 5)]


def instance_of(edges, costs=(0,), distances=None):
    """Facility i is "f{i}" and client j is "c{j}". Distances are 0 unless given."""
    if distances is None:
        distances = [[0] * max((k + 1 for _, k in edges), default=0) for _ in costs]
    return flm.Instance(
        facilities={f"f{i}": cost for i, cost in enumerate(costs)},
        clients=[f"c{j}" for j in range(len(distances[0]))],
        pairs=[(f"c{j}", f"c{k}") for j, k in edges],
        distances=distances,
    )


def complete(n):
    return list(combinations(range(n), 2))


def cycle(n):
    return [*((j, j + 1) for j in range(n - 1)), (0, n - 1)]


def pairs(text):
    """The set {(0, 1), (2, 3)} for "01 23"."""
    return frozenset((int(j), int(k)) for j, k in text.split())


def random_edges(generator, n):
    density = generator.choice([0.3, 0.5, 0.8])
    return [edge for edge in complete(n) if generator.random() < density] or [(0, 1)]


def random_instance(seed, number=lambda generator: generator.randint(0, 9)):
    """Up to 7 clients and 3 facilities, at distances that need not be metric."""
    generator = random.Random(seed)
    n, m = generator.randint(3, 7), generator.randint(2, 3)
    costs = [number(generator) for _ in range(m)]
    distances = [[number(generator) for _ in range(n)] for _ in range(m)]
    return instance_of(random_edges(generator, n), costs, distances)


def maximum_matchings(edges):
    matchings = [frozenset()]
    for j, k in edges:
        matchings += [m | {(j, k)} for m in matchings if not any(j in e or k in e for e in m)]
    size = max(map(len, matchings))
    return [matching for matching in matchings if len(matching) == size]


def mixed(mixture):
    z = Counter()
    for matching, weight in mixture.items():
        z.update(dict.fromkeys(matching, weight))
    return dict(z)


def odd_sets(n):
    return [frozenset(u) for size in range(3, n + 1, 2) for u in combinations(range(n), size)]


def excess(z, clients):
    """z(E[U]) − (|U| − 1)/2"""
    return sum(value for edge, value in z.items() if clients.issuperset(edge)) - len(clients) // 2


def connection(instance, x):
    return sum(amount * instance.distance(i, edge) for (i, edge), amount in x.items())


def optimum(instance):
    if not instance.edges:
        return 0
    facilities = range(len(instance.facilities))
    matchings = maximum_matchings(instance.edges)
    return min(
        sum(instance.opening_costs[i] for i in opened)
        + sum(min(instance.distance(i, edge) for i in opened) for edge in matching)
        for size in facilities
        for opened in combinations(facilities, size + 1)
        for matching in matchings
    )


def refusal(function, *arguments, **options):
    """The whole message of the input error that the call must raise."""
    try:
        function(*arguments, **options)
    except flm.InputError as error:
        return str(error)
    raise AssertionError("the call was not refused")
