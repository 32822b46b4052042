"""Faults that show only past some size."""

from tests.solvers.parts import best_of, on_pairs, optimal, read, subsets
from tests.solvers.structure import adds_greedily


def opens_at_most_four(instance):
    problem = read(instance)
    return best_of(problem, subsets(problem.facilities, 4))


def sees_only_five_facilities(instance):
    problem = read(instance)
    return best_of(problem, subsets(problem.facilities[:5]))


def keeps_only_32_pairs(instance):
    return on_pairs(instance, instance.edges[:32])


def turns_greedy_past_ten_clients(instance):
    return adds_greedily(instance) if len(instance.clients) > 10 else optimal(instance)


FAULTS = [
    opens_at_most_four,
    sees_only_five_facilities,
    keeps_only_32_pairs,
    turns_greedy_past_ten_clients,
]
