import gc
import json
from fractions import Fraction

import pytest
from hypothesis import given

import flm
from properties.strategies import metric_instances
from tests.known import KNOWN, case

VALID = {
    "format": "flm-instance/1",
    "facilities": [{"id": "hub", "cost": 1}],
    "clients": [{"id": "a"}, {"id": "b"}],
    "pairs": [["a", "b"]],
    "distances": [[1, 2]],
}
LOCATED = {
    "facilities": [{"id": "hub", "cost": 1, "at": [0, 0]}],
    "clients": [{"id": "a", "at": [100, 0]}, {"id": "b", "at": [0, 1]}],
    "distances": None,
}


@pytest.fixture
def read(tmp_path):
    def read(content=None, **changes):
        path = tmp_path / "in.json"
        content = json.dumps(VALID | changes) if content is None else content
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return flm.read(path)

    return read


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pairs": [["a", "z"]]}, 'pairs[0]: no client has the id "z"'),
        ({"pairs": [["a", "a"]]}, 'pairs[0]: the client "a" is paired with itself'),
        ({"pairs": [["a"]]}, "pairs[0]: expected a list of length 2"),
        ({"pairs": ["ab"]}, "pairs[0]: expected a list"),
        ({"pairs": "any"}, 'pairs: expected a list of pairs or "all"'),
        ({"clients": [{"id": "a"}, {"id": "a"}]}, 'clients[1], id: "a" is repeated'),
        ({"clients": [{"id": 7.5}]}, "clients[0], id: expected text in quotes, found 7.5"),
        ({"clients": [{"id": ""}]}, "clients[0], id: the id is empty"),
        ({"facilities": [{"id": "hub"}]}, 'facilities[0]: the key "cost" is missing'),
        ({"facilities": [{"id": "hub", "cost": -1}]}, '[0] ("hub"), cost: -1 is negative'),
        ({"facilities": [{"id": "hub", "cost": True}]}, "cost: expected a number, found true"),
        ({"facilities": [{"id": "hub", "cost": "1/0"}]}, "divides by zero"),
        ({"facilities": [{"id": "hub", "cost": "1e999999999"}]}, "the exponent"),
        ({"facilities": [], "distances": []}, "compatible pairs, but no facility"),
        ({"distances": [[1, float("nan")]]}, '(from "hub" to "b"): NaN is not a finite number'),
        ({"distances": [[1, float("inf")]]}, "Infinity is not a finite number"),
        ({"distances": [[1, 2, 3]]}, 'distances[0] ("hub"): the row has length 3, not 2'),
        ({"distances": [[1, 2], [1, 2]]}, "distances: the number of rows is 2"),
        ({"distances": None}, "but found none"),
        ({"metric": "euclidean"}, 'but found "distances" and "metric"'),
        ({"distances": None, "metric": "euclidean"}, '("hub"): the euclidean metric needs'),
        (LOCATED | {"metric": "taxi"}, 'metric: "taxi" is unknown'),
        (LOCATED | {"metric": "great-circle"}, '("a"), at: the latitude 100 is beyond'),
        (LOCATED | {"metric": "manhattan", "decimals": 0.5}, "decimals: expected a whole"),
        ({"distances": None, "links": [["hub", "a", 1]]}, 'no path leads from "hub" to "b"'),
        ({"distances": None, "links": [["hub", "c", 1]]}, "links[0]: no facility or client"),
        ({"format": "flm-instance/2"}, 'format: expected "flm-instance/1"'),
    ],
)
def test_bad_input_names_the_file_the_place_and_the_cause(read, changes, message):
    with pytest.raises(flm.InputError) as raised:
        read(**changes)
    assert "in.json" in str(raised.value)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{\n "pairs": }', "line 2, column 11: malformed JSON"),
        ("", "empty"),
        ('{"pairs": [], "pairs": []}', 'the key "pairs" twice'),
        ('{"a":' * 100_000, "nested too deeply"),
    ],
    ids=["malformed", "empty", "repeated key", "deep"],
)
def test_bad_json_is_an_input_error(read, content, message):
    with pytest.raises(flm.InputError, match=message):
        read(content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_unicode_encodings_read_alike(read, encoding):
    text = json.dumps(VALID, indent=1).replace("hub", "Łódź")
    assert read(text.replace("\n", "\r\n").encode(encoding)) == read(text)


def test_numbers_mean_what_is_written(read):
    instance = read(json.dumps(VALID).replace("[1, 2]", '[0.10000000000000000001, "2/3"]'))
    assert instance.distances == ((Fraction(10**19 + 1, 10**20), Fraction(2, 3)),)


def test_a_misspelt_key_gives_a_notice(read):
    with pytest.warns(flm.Notice, match='unknown key "decimal"'):
        read(decimal=0)


def test_a_pair_counts_once_in_either_order(read):
    assert read(pairs=[["b", "a"], ["a", "b"]]).pairs == (("a", "b"),)


@pytest.mark.parametrize("name", KNOWN)
def test_each_way_to_give_distances_survives_writing(name, tmp_path):
    flm.write(case(name), tmp_path / "out.json")
    assert flm.read(tmp_path / "out.json") == case(name)
    assert [path.name for path in tmp_path.iterdir()] == ["out.json"]


@given(metric_instances())
def test_documents_round_trip(instance):
    document = json.loads(json.dumps(flm.instance_to_document(instance)))
    assert flm.instance_from_document(document) == instance


def test_json_in_a_code_page_reads_alike_with_a_notice(read):
    text = json.dumps(VALID).replace("hub", "Zürich")
    with pytest.warns(flm.Notice, match='read as Windows-1252, which spells "Zürich"'):
        assert read(text.encode("cp1252")) == read(text)


def test_the_garbage_collector_runs_again_after_a_refusal(read):
    with pytest.raises(flm.InputError):
        read("")
    assert gc.isenabled()


def test_a_key_filled_of_the_users_own_is_ignored_like_any_other(read):
    with pytest.warns(flm.Notice, match='ignored the unknown key "filled"'):
        assert read(filled=True) == read()
