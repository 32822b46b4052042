"""The built-in corpus. Baselines refer to its instances by name, so none of them may change."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

from flm import _json
from flm._shapes import as_list
from properties._verify.sent import Sent

PREFIX = "corpus:"


@cache
def corpus() -> Mapping[str, Sent]:
    documents = as_list(_json.load(Path(__file__).with_name("corpus.json")), "")
    return {PREFIX + sent.instance.name: sent for sent in map(Sent.from_document, documents)}
