"""Tiny instances whose LP value and optimum are known exactly."""

import csv
from fractions import Fraction
from pathlib import Path

import flm

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
FORMATS = ROOT / "tests" / "formats"

KNOWN = {
    row["file"].removesuffix(".json"): (Fraction(row["lp"]), Fraction(row["optimum"]))
    for row in csv.DictReader((CASES / "expected.csv").read_text().splitlines())
}


def case_path(name):
    return CASES / f"{name}.json"


def case(name):
    return flm.read(case_path(name))
