"""A witness or a solver's failure, with all that the page shows of it."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from flm._base import number
from flm._files import json_text_of
from flm._problem import Instance, Solution, check
from properties._claims.declaration import Claim
from properties._reports.drawing import MOST_DRAWN, Drawing, draw_case, draw_solution
from properties._reports.facts import case_facts, instance_facts
from properties._reports.rerun import Rerun
from properties._reports.walk import Walk, walks
from properties._verify.report import Failure
from properties._witnesses.witness import Witness, file_name

_MOST_HELD = 120
"""Facilities and clients together. A download has their full table, once for each claim."""


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """An instance past `MOST_DRAWN` has no drawing, and one past `_MOST_HELD` no `download`.

    That is a name and a data link. `path` is where the run saved the case, if it did. If not,
    `replay` names the download.
    """

    instance: Instance
    path: Path | None
    replay: str | None
    download: tuple[str, str] | None = None
    drawings: Mapping[str, Drawing] = field(default_factory=dict)
    facts: Sequence[tuple[str, Sequence[str]]] = ()
    walks: Sequence[Walk] = ()


def of_witness(claim: Claim, witness: Witness) -> Exhibit:
    case, instance = witness._case, witness.instance
    bare = Exhibit(instance=instance, path=witness.path, replay=witness.replay)
    if len(instance.at) <= _MOST_HELD:
        filed = replace(witness, path=witness.path or Path(file_name(witness)))
        download = _download(str(filed.path), filed.to_document())
        bare = replace(bare, replay=filed.replay, download=download)
    if len(instance.at) > MOST_DRAWN:
        return bare
    served = [key for key, amount in case.point.x.items() if amount] if case.point else []
    runs = walks(rerun := Rerun(claim, witness))
    return replace(
        bare,
        drawings={"": draw_case(instance, matching=case.matching or (), served=served)},
        facts=[*instance_facts(instance), *([] if runs else case_facts(rerun))],
        walks=runs,
    )


def of_failure(failure: Failure) -> Exhibit:
    instance = failure.instance
    bare = Exhibit(instance=instance, path=failure.path, replay=failure.replay)
    if len(instance.at) <= _MOST_HELD:
        name = failure.path or f"verify-{failure.check}.json"
        bare = replace(bare, download=_download(name, failure.to_document()))
    if len(instance.at) > MOST_DRAWN:
        return bare
    given = {"The solver's answer": failure.solution, "A better solution": failure.better}
    solutions = {title: solution for title, solution in given.items() if solution}
    drawings = {title: draw_solution(instance, solution) for title, solution in solutions.items()}
    answers = [(title, _solution(instance, solution)) for title, solution in solutions.items()]
    return replace(
        bare,
        drawings=drawings or {"": draw_case(instance)},
        facts=[*instance_facts(instance), *answers],
    )


def _download(path: str | Path, document: dict[str, Any]) -> tuple[str, str]:
    content = b64encode(f"{json_text_of(document)}\n".encode()).decode()
    return Path(path).name, f"data:application/json;base64,{content}"


def _solution(instance: Instance, solution: Solution) -> list[str]:
    cost = check(instance, Solution(solution.open, solution.assignments)).cost
    return [
        f"open {', '.join(solution.open) or 'nothing'}",
        *(f"{{{j}, {k}}} at {at}" for (j, k), at in solution.assignments[:MOST_DRAWN]),
        *([] if cost is None else [f"cost {number(cost)}"]),
    ]
