import properties
from tests.baselines import FOLDER, RECIPES

for name, (method, instances) in RECIPES.items():
    report = properties.record_baseline(FOLDER / f"{name}.json", method, *instances, timeout=120)
    if not report:
        raise SystemExit(f"{method}: {report.changes[0].instance}: {report.changes[0].message}")
    print(f"{name}.json: {report.cases} cases")
