"""What a user hands to the audit: instances and witnesses, as objects or as files."""

from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from flm import _json
from flm._errors import InputError, located, quoted
from flm._instance import Instance
from flm._instance_file import instance_from_document
from flm._metric import metric_violation
from properties._case import case_digest
from properties._claims import find_claim
from properties._witness import Witness, is_witness, witness_from_document

Subject: TypeAlias = Instance | Witness | _json.PathLike


def load_subject(subject: Subject) -> Instance | Witness:
    if isinstance(subject, Witness):
        return _replayable(subject)
    if isinstance(subject, Instance):
        with located(f"the instance {quoted(subject.name)}" if subject.name else "the instance"):
            return _metric(subject)
    with located(_json.path_name(subject)):
        document = _json.load(subject)
        if is_witness(document):
            return _replayable(replace(witness_from_document(document), path=Path(subject)))
        return _metric(instance_from_document(document, default_name=Path(subject).stem))


def _metric(instance: Instance) -> Instance:
    if violation := metric_violation(instance):
        raise InputError(f"{violation}. The paper's claims assume a metric.", "distances")
    return instance


def _replayable(witness: Witness) -> Witness:
    claim = find_claim(witness.claim)
    if claim.is_example and case_digest(witness._case) not in map(case_digest, claim._examples):
        cause = f"{quoted(claim.id)} is about the paper's own example, and this case is another."
        raise InputError(cause, "claim")
    return witness
