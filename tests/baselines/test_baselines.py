import pytest

import exact
import properties
from tests.baselines import FOLDER, RECIPES

CHECKED = [("optimum", "exact"), *((name, method) for name, (method, _) in RECIPES.items())]


@pytest.mark.parametrize(("name", "method"), CHECKED)
def test_no_method_has_become_costlier(name, method):
    report = properties.check_baseline(FOLDER / f"{name}.json", method, timeout=120)
    assert [c.to_document() for c in report.changes if c.kind != "cheaper"] == []
    assert report.cases >= 5


def test_every_method_has_a_baseline():
    assert {method for _, method in CHECKED} == set(exact.METHODS)
