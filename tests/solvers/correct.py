"""Exact solvers that choose differently among tied optima."""

import random
from dataclasses import replace

import networkx as nx

import flm
from tests.solvers.parts import best_of, optimal, read, subsets, with_cost


def fewest_facilities_first(instance):
    return with_cost(instance, optimal(instance))


def most_facilities_first_and_all_free_ones(instance):
    problem = read(instance)
    found = best_of(replace(problem, edges=problem.edges[::-1]), subsets(problem.facilities)[::-1])
    free = [name for name, cost in zip(instance.facilities, problem.f, strict=True) if not cost]
    answer = flm.Solution(dict.fromkeys([*free, *found.open]).keys(), found.assignments)
    return flm.solution_to_document(with_cost(instance, answer, float))


def at_random_with_networkx(instance):
    problem, rng = read(instance), random.Random()

    def match(offers):
        graph, top = nx.Graph(), max(offers.values(), default=0) + 1
        for edge in rng.sample(sorted(offers), len(offers)):
            graph.add_edge(*edge, weight=top - offers[edge])
        return [tuple(sorted(edge)) for edge in nx.max_weight_matching(graph, maxcardinality=True)]

    sets = subsets(problem.facilities)
    opened = min(rng.sample(sets, len(sets)), key=problem.value, default=())
    found = problem.answer(opened, match)
    return flm.Solution(found.open[::-1], [(pair[::-1], at) for pair, at in found.assignments])


CORRECT = [
    fewest_facilities_first,
    most_facilities_first_and_all_free_ones,
    at_random_with_networkx,
]
