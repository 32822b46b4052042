"""What an audit will run: seeded batches of cases, each with the claims to check on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flm._instance import Instance
from properties._case import Case, Family
from properties._claim import Claim
from properties._generation import derived_seed, draw_batch
from properties._oracles.matchings import can_enumerate
from properties.strategies._cases import RECIPES, SCALES

DEFAULT_CASES = 1300
DEFAULT_CASES_PER_SMALL_INSTANCE = 200
DEFAULT_CASES_PER_LARGE_INSTANCE = 20

_BATCH = 50


@dataclass(frozen=True)
class Given:
    """Cases that are already known."""

    claims: tuple[Claim, ...]
    known: tuple[Case, ...]

    @property
    def count(self) -> int:
        return len(self.known)

    def cases(self) -> Sequence[Case]:
        return self.known


@dataclass(frozen=True)
class Drawn:
    """Cases of one family, on generated instances or on the one given."""

    claims: tuple[Claim, ...]
    family: Family
    count: int
    seed: int
    instance: Instance | None = None

    def cases(self) -> Sequence[Case]:
        recipe = RECIPES[self.family]
        strategy = recipe.cases() if self.instance is None else recipe.extend(self.instance)
        return draw_batch(strategy, self.count, self.seed)


Batch = Given | Drawn


def examples(claims: Sequence[Claim]) -> list[Batch]:
    return [Given((claim,), claim._examples) for claim in claims if claim.is_example]


def on_generated_instances(claims: Sequence[Claim], cases: int | None, seed: int) -> list[Batch]:
    return list(_drawn(claims, list(Family), DEFAULT_CASES if cases is None else cases, seed))


def on_instance(
    instance: Instance, claims: Sequence[Claim], cases: int | None, seed: int
) -> list[Batch]:
    """The instance's own LP optimum under every claim, then generated points of it."""
    small = can_enumerate(instance)
    if cases is None:
        cases = DEFAULT_CASES_PER_SMALL_INSTANCE if small else DEFAULT_CASES_PER_LARGE_INSTANCE
    # The claims about the polytope all enumerate.
    families = [Family.POINT, Family.UFL_POINT, *([Family.POLYTOPE] if small else [])]
    general = tuple(claim for claim in claims if not claim.is_example)
    own = Case(instance, scale=draw_batch(SCALES, 1, derived_seed(seed, "scale"))[0])
    return [Given(general, (own,)), *_drawn(claims, families, cases - 1, seed, instance)]


def _drawn(
    claims: Sequence[Claim],
    families: Sequence[Family],
    cases: int,
    seed: int,
    instance: Instance | None = None,
) -> Iterator[Drawn]:
    """Divide the cases among the families that the claims need, by their shares."""
    needed = {f: tuple(claim for claim in claims if f in claim._families) for f in families}
    shares = {family: RECIPES[family].share for family in families if needed[family]}
    for family in list(shares):
        count = -(-cases * shares[family] // sum(shares.values()))
        cases -= count
        del shares[family]
        for start in range(0, count, _BATCH):
            batch_seed = derived_seed(seed, family.value, start)
            yield Drawn(needed[family], family, min(_BATCH, count - start), batch_seed, instance)
