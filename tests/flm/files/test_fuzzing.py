"""Damaged files give a result or an input error, and nothing else."""

import random
from collections import Counter

import pytest

import flm
from tests.flm.files.folders import CLEAN, notices, save
from tests.flm.files.test_folder import LONG
from tests.flm.files.test_ufl import ORLIB, SIMPLE
from tests.known import FORMATS, case_path

SCRAPS = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"',;.-/\\019eE[]{}:\x81\xe9\xff"),
    *b'null true [] {} "" NaN 1e999999999 1/0 \xef\xbb\xbf \xff\xfe id \\ud800 \xc2\xb2'.split(),
    b"9" * 5000,
]
ROUNDS = 300


def damaged(content, rng):
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([0, 0, 1, 1, 2, 8, len(content)])
        scrap = rng.choice([b"", content[rng.randrange(start + 1) : start], *rng.sample(SCRAPS, 3)])
        content = content[:start] + scrap + content[end:]
    return content


def assert_robust(content, path, read):
    rng, outcomes = random.Random(0), Counter()
    for _ in range(ROUNDS):
        path.write_bytes(damaged(content, rng))
        try:
            with notices():
                read()
            outcomes["read"] += 1
        except flm.InputError as error:
            outcomes["refused" if str(error).isprintable() else "unprintable"] += 1
    assert set(outcomes) == {"read", "refused"}


@pytest.mark.parametrize(
    "content",
    [
        *(case_path(name).read_bytes() for name in ("ring", "far-apart", "triangle")),
        ORLIB.encode(),
        SIMPLE.encode(),
    ],
    ids=["ring", "far-apart", "triangle", "orlib", "simple"],
)
def test_instance_files(tmp_path, content):
    assert_robust(content, tmp_path / "in", lambda: flm.read(tmp_path / "in").full_table())


@pytest.mark.parametrize(
    ("table", "text"), [*CLEAN.items(), ("distances", LONG + "NA,José,6\n")], ids=[*CLEAN, "long"]
)
def test_tables(tmp_path, table, text):
    path = save(tmp_path) / f"{table}.csv"
    assert_robust(text.encode(), path, lambda: flm.read(tmp_path).full_table())


def test_coordinates(tmp_path):
    save(tmp_path, facilities="id,cost,lat,lon\nf,1,0,0", pairs=None, distances=None)
    content = b"id;lat;lon\na;1,5;-2\nb;80;170,125\n"
    assert_robust(content, tmp_path / "clients.csv", lambda: flm.read(tmp_path).full_table())


@pytest.mark.parametrize("name", ["solution-1.json", "assignments-1.csv"])
def test_solutions(tmp_path, name):
    path = tmp_path / "in"
    assert_robust((FORMATS / name).read_bytes(), path, lambda: flm.read_solution(path))
