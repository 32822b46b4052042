"""Faults on empty, tied or oddly named input."""

from dataclasses import replace

import flm
from tests.solvers.parts import best_of, optimal, read, subsets


def always_opens_a_facility(instance):
    found = optimal(instance)
    return flm.Solution(found.open or instance.facilities[:1], found.assignments)


def takes_a_zero_distance_for_none(instance):
    problem = read(instance)
    far = 1 + sum(problem.f) + sum(map(sum, problem.d))
    return best_of(replace(problem, d=[[d or far for d in row] for row in problem.d]))


def lets_twin_facilities_dominate_each_other(instance):
    problem = read(instance)
    rows = [[cost, *row] for cost, row in zip(problem.f, problem.d, strict=True)]

    def dominated(i):
        others = (row for h, row in enumerate(rows) if h != i)
        return any(all(a <= b for a, b in zip(row, rows[i], strict=True)) for row in others)

    kept = [i for i in problem.facilities if not dominated(i)]
    return best_of(problem, subsets(kept or problem.facilities))


def keeps_all_ids_in_one_table(instance):
    problem, table = read(instance), instance.full_table()
    point = {name: p for p, name in enumerate((*instance.facilities, *instance.clients))}
    d = [[table[point[i]][point[j]] for j in instance.clients] for i in instance.facilities]
    return best_of(replace(problem, f=instance.opening_costs, d=d))


def takes_the_clients_to_be_sorted(instance):
    problem = read(instance)
    order = sorted(instance.clients, key=lambda name: (len(name), name))
    columns = [order.index(name) for name in instance.clients]
    return best_of(replace(problem, d=[[row[j] for j in columns] for row in problem.d]))


def divides_by_an_opening_cost(instance):
    problem = read(instance, lambda value: value)
    order = sorted(problem.facilities, key=lambda i: sum(problem.d[i]) / problem.f[i])
    return best_of(read(instance), subsets(order))


FAULTS = [
    always_opens_a_facility,
    takes_a_zero_distance_for_none,
    lets_twin_facilities_dominate_each_other,
    keeps_all_ids_in_one_table,
    takes_the_clients_to_be_sorted,
    divides_by_an_opening_cost,
]
