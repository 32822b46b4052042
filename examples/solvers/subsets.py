"""An exact solver as an outside program: an instance on standard input, a solution out."""

import json
import sys
from fractions import Fraction
from functools import cache
from itertools import combinations


def solve(instance: dict) -> dict:
    facilities = instance["facilities"]
    m, d = len(facilities), instance["distances"]
    point = {client["id"]: m + j for j, client in enumerate(instance["clients"])}
    options = []
    for size in range(1, m + 1):
        for opened in combinations(range(m), size):
            offers = {
                frozenset(pair): min((sum(d[i][point[j]] for j in pair), i) for i in opened)
                for pair in instance["pairs"]
            }
            _, cost, served = cheapest_matching(offers, tuple(point))
            used = sorted({i for _, i in served})
            options.append((cost + sum(facilities[i]["cost"] for i in used), used, served))
    cost, used, served = min(options, default=(0, [], ()))
    return {
        "open": [facilities[i]["id"] for i in used],
        "assignments": [{"pair": pair, "facility": facilities[i]["id"]} for pair, i in served],
        "cost": str(cost),
    }


def cheapest_matching(offers: dict, clients: tuple) -> tuple:
    """Minus the size, the cost and the pairs of the cheapest among the largest matchings."""

    @cache
    def best(free: tuple) -> tuple:
        if not free:
            return 0, 0, ()
        j, rest = free[0], free[1:]
        options = [best(rest)]
        for position, k in enumerate(rest):
            if offer := offers.get(frozenset((j, k))):
                size, cost, served = best(rest[:position] + rest[position + 1 :])
                options.append((size - 1, cost + offer[0], (*served, ((j, k), offer[1]))))
        return min(options)

    return best(clients)


if __name__ == "__main__":
    json.dump(solve(json.load(sys.stdin, parse_float=Fraction)), sys.stdout)
