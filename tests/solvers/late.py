"""Faults that were written after the generators were finished, to measure them without bias."""

import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx

import flm
from tests.solvers.parts import best_of, descend, on_pairs, optimal, read, solution, subsets, within


def restarts_local_search_from_every_facility(instance):
    problem = read(instance)
    starts = subsets(problem.facilities, 1)
    return best_of(problem, [descend(problem, start, within(problem, 1, 1)) for start in starts])


def swaps_two_facilities_at_once(instance):
    problem = read(instance)
    return problem.answer(descend(problem, frozenset(), within(problem, 2, 2)))


def keeps_a_beam_of_three(instance):
    problem = read(instance)
    beam, seen = [frozenset()], []
    for _ in problem.facilities:
        grown = {s | {i} for s in beam for i in problem.facilities if i not in s}
        beam = sorted(grown, key=lambda s: (problem.value(s), sorted(s)))[:3]
        seen += beam
    return best_of(problem, seen)


def prunes_by_a_bound_that_serves_every_client(instance):
    problem = read(instance)
    paired, best = {j for edge in instance.edges for j in edge}, ()
    for opened in subsets(problem.facilities):
        reach = sum(min(problem.d[i][j] for i in opened) for j in paired)
        if reach + sum(problem.f[i] for i in opened) < problem.value(best):
            best = min(best, opened, key=problem.value)
    return problem.answer(best)


def matches_each_leaf_with_its_neighbour(instance):
    edges, fixed = list(instance.edges), []
    while leaves := [j for j, degree in nx.Graph(edges).degree if degree == 1]:
        fixed.append(next(edge for edge in edges if leaves[0] in edge))
        edges = [edge for edge in edges if set(edge).isdisjoint(fixed[-1])]
    return on_pairs(instance, fixed + edges)


def fixes_who_is_matched_before_opening(instance):
    problem = read(instance)
    offers = problem.offers(problem.facilities)
    matched = {j for edge in flm.min_cost_maximum_matching(offers) for j in edge}
    return on_pairs(instance, [edge for edge in instance.edges if matched.issuperset(edge)])


def serves_a_pair_at_one_clients_nearest(instance):
    problem = read(instance)
    opened = min(subsets(problem.facilities), key=problem.value, default=())
    at = {}
    for edge in flm.min_cost_maximum_matching(problem.offers(opened)):
        nearest = [min(opened, key=lambda i, j=j: problem.d[i][j]) for j in edge]
        at[edge] = min(nearest, key=lambda i, edge=edge: instance.distance(i, edge))
    return solution(instance, at)


def forces_open_what_pays_for_itself_against_the_best_single(instance):
    problem = read(instance)
    single = min(subsets(problem.facilities, 1), key=problem.value, default=frozenset())
    alone = problem.value(single)
    sure = {i for i in problem.facilities if 2 * problem.value(single | {i}) < alone}
    return best_of(problem, [s for s in subsets(problem.facilities) if s >= sure])


def adds_a_big_reward_in_floating_point(instance):
    def match(offers):
        return flm.min_cost_maximum_matching({e: Fraction(c - 1e12) for e, c in offers.items()})

    return best_of(read(instance, Fraction), match=match)


def normalises_to_a_million_steps(instance):
    top = max([*instance.opening_costs, *(d for row in instance.distances for d in row), 0]) or 1
    return best_of(read(instance, lambda value: round(value / top * 10**6)))


def saturates_at_63_bits(instance):
    return best_of(read(instance, lambda value: min(value, Fraction(2**63 - 1))))


def prunes_as_if_costs_were_whole(instance):
    problem = read(instance, Fraction)
    sets = subsets(problem.facilities)
    return problem.answer(min(sets, key=lambda s: math.ceil(problem.value(s)), default=()))


def merges_clients_that_share_a_place(instance):
    return on_pairs(instance, [edge for edge in instance.edges if instance.length(edge)])


def folds_the_case_of_ids(instance):
    found = optimal(instance)
    known = {name.lower(): name for name in instance.clients}
    served = [([known[j.lower()] for j in pair], at) for pair, at in found.assignments]
    return flm.Solution(found.open, served)


def takes_a_zero_incumbent_for_none(instance):
    problem = read(instance)
    best, least = (), None
    for opened in subsets(problem.facilities):
        if not least or problem.value(opened) < least:
            best, least = opened, problem.value(opened)
    return problem.answer(best)


def shares_cache_keys_past_nine_clients(instance):
    """The key of a pair is 10 j + k, so {0, 10} and {0, 1} share one."""

    def match(offers):
        cached = {}
        for (j, k), cost in offers.items():
            cached[10 * k + j] = cached[10 * j + k] = cost
        return flm.min_cost_maximum_matching({(j, k): cached[10 * k + j] for j, k in offers})

    return best_of(read(instance), match=match)


def stops_after_fifty_sets(instance):
    problem = read(instance)
    return best_of(problem, subsets(problem.facilities)[:50])


def keeps_eight_partners_for_each_client(instance):
    problem, kept = read(instance), []
    for edge in instance.edges:
        if all(sum(j in other for other in kept) < 8 for j in edge):
            kept.append(edge)
    return best_of(replace(problem, edges=tuple(kept)))


FAULTS = {
    "structure": [
        restarts_local_search_from_every_facility,
        swaps_two_facilities_at_once,
        keeps_a_beam_of_three,
        prunes_by_a_bound_that_serves_every_client,
        matches_each_leaf_with_its_neighbour,
        fixes_who_is_matched_before_opening,
        serves_a_pair_at_one_clients_nearest,
        forces_open_what_pays_for_itself_against_the_best_single,
    ],
    "arithmetic": [
        adds_a_big_reward_in_floating_point,
        normalises_to_a_million_steps,
        saturates_at_63_bits,
        prunes_as_if_costs_were_whole,
    ],
    "degenerate": [
        merges_clients_that_share_a_place,
        folds_the_case_of_ids,
        takes_a_zero_incumbent_for_none,
    ],
    "size": [
        shares_cache_keys_past_nine_clients,
        stops_after_fifty_sets,
        keeps_eight_partners_for_each_client,
    ],
}
