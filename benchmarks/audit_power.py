"""Does a default audit exercise every claim and refute every control, whatever the seed?"""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import properties

SEEDS = range(10)
LEAST = {"cases": 500, "solved exactly": 200, "LP < OPT": 60, "rarest claim": 25}


def measure(seed: int) -> tuple[str, list[str]]:
    """One line of figures, and what falls short."""
    started = time.perf_counter()
    report = properties.audit(seed=seed)
    seconds = time.perf_counter() - started
    generated = [entry for entry in report.claims if not entry.claim.is_example]
    rarest = min(generated, key=lambda entry: entry.exercised)
    counts = report.cases, report.solved_exactly, report.lp_below_optimum, rarest.exercised
    figures = dict(zip(LEAST, counts, strict=True))
    misses = [f"{name} is below {LEAST[name]}" for name in LEAST if figures[name] < LEAST[name]]
    misses += [f"{entry.claim.id} is not refuted" for entry in report.unrefuted_controls]
    misses += [] if report else [f"the verdict is {report.verdict}"]
    line = ", ".join(f"{name} {count}" for name, count in figures.items())
    return f"seed {seed}: {seconds:.0f} s, {line} ({rarest.claim.id})", misses


def main() -> int:
    missed = False
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for line, misses in pool.map(measure, SEEDS):
            print(line, *(f"  MISS: {miss}" for miss in misses), sep="\n", flush=True)
            missed = missed or bool(misses)
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
