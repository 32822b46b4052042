from fractions import Fraction
from io import StringIO

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import flm
from tests.flm.files.folders import CLEAN, EXPECTED, notices


def frames():
    return {
        table: pd.read_csv(StringIO(text), dtype=str, keep_default_na=False)
        for table, text in CLEAN.items()
    }


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16])
def test_a_float_means_its_shortest_decimal(kind):
    table = np.array([[0.1, 2.5]], dtype=kind)
    tabled = flm.from_tables(
        pd.DataFrame({"cost": table[:, 0]}), pd.DataFrame(index=[0, 1]), None, pd.DataFrame(table)
    )
    for instance in (flm.from_arrays(table[:, 0], table), tabled):
        assert instance.opening_costs == (Fraction(1, 10),)
        assert instance.distances == ((Fraction(1, 10), Fraction(5, 2)),)


@pytest.mark.parametrize("pairs", [np.array([[2, 0]]), np.eye(3, k=-2, dtype=bool)])
@pytest.mark.parametrize("distances", [np.ones((1, 3)), 1 - np.eye(4)])
def test_arrays_name_points_by_position(pairs, distances):
    instance = flm.from_arrays([1], distances, pairs)
    assert (instance.pairs, instance.distances) == ((("c0", "c2"),), ((1, 1, 1),))


@pytest.mark.parametrize(
    ("distances", "pairs", "message"),
    [
        (np.array([[1, np.nan]]), "all", r'\[0\]\[1\] \(from "f0" to "c1"\): nan is not a finite'),
        (np.ma.masked_equal([[1, 2]], 2), "all", r"\[0\]\[1\].*expected a number"),
        (np.ones((1, 2)), [[0, -1]], "a whole number from 0 to 1"),
        (np.ones((1, 3)), np.eye(3), "rows of two positions, or an array of booleans"),
        (pd.DataFrame([[1, 2]]), "all", "use flm.from_tables"),
    ],
)
def test_bad_arrays_are_input_errors(distances, pairs, message):
    with pytest.raises(flm.InputError, match=message):
        flm.from_arrays([1], distances, pairs)


def test_frames_are_read_by_their_labels():
    tables = frames()
    assert flm.from_tables(**tables) == EXPECTED
    grid = tables["distances"].set_index("Unnamed: 0").astype(float).iloc[::-1, ::-1]
    listed = grid.stack().rename_axis(["from", "to"]).reset_index(name="distance")
    indexed = tables | {"facilities": tables["facilities"].set_index("id")}
    for distances in (grid, grid.T, listed):
        with notices():
            assert flm.from_tables(**indexed | {"distances": distances}) == EXPECTED


def test_a_gap_in_a_frame_names_its_row_and_column():
    tables = frames()
    tables["distances"].loc[1, "7"] = None
    with pytest.raises(flm.InputError, match=r'row 1 \("NA"\), column "7": the cell is empty'):
        flm.from_tables(**tables)


@pytest.mark.parametrize(
    ("clients", "distances"), [([1, 2, 3], (1, 2, 3)), ([0, 3], (0, 3))], ids=["all", "junctions"]
)
def test_a_graph_gives_shortest_paths(clients, distances):
    roads = nx.MultiGraph(nx.path_graph(4))
    nx.set_edge_attributes(roads, 0.1, "km")
    roads.add_edge(0, 1, km=5)
    pairs = nx.Graph([(clients[0], 3)])
    instance = flm.from_graph(roads, facilities={0: 1}, clients=clients, pairs=pairs, weight="km")
    assert instance.distances == (tuple(Fraction(d, 10) for d in distances),)
    assert instance.pairs == ((str(clients[0]), "3"),)


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.path_graph(3), 'the edge from 0 to 1: it has no "weight"'),
        (nx.DiGraph([(1, 0, {"weight": 1})]), "no path leads from 0 to 1"),
        (nx.Graph([(0, 1, {"osmid": 7, "length": 2})]), 'as in weight="length"'),
        ({0: [1]}, "expected a networkx graph"),
        (nx.empty_graph(3), "no path leads from 0 to 1"),
        (nx.empty_graph(1), "there is no node 1"),
    ],
)
def test_bad_graphs_are_input_errors(graph, message):
    with pytest.raises(flm.InputError, match=message):
        flm.from_graph(graph, facilities={0: 1}, clients=[1])


def test_a_frame_of_text_may_hold_negative_coordinates():
    facilities = pd.DataFrame({"id": ["f"], "cost": ["1"], "x": ["-1.5"], "y": ["-4"]})
    clients = pd.DataFrame({"id": ["a"], "x": ["+1.5"], "y": ["0"]})
    assert flm.from_tables(facilities, clients).distances == ((5,),)


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix])
def test_what_a_sparse_array_does_not_store_is_not_zero_in_silence(kind):
    table = kind(([0, 0.1], ([0, 0], [0, 2])), shape=(1, 3))
    with pytest.warns(flm.Notice, match="took the 1 entries that the sparse array does not store"):
        assert flm.from_arrays([1], table).distances == ((0, 0, Fraction(1, 10)),)
    assert flm.from_arrays([1], table, missing=0).distances == ((0, 0, Fraction(1, 10)),)
    with pytest.warns(flm.Notice, match="filled 1 of 3 distances with 9"):
        assert flm.from_arrays([1], table, missing=9).distances == ((0, 9, Fraction(1, 10)),)


def test_missing_fills_a_dense_array_and_leaves_the_callers_alone():
    rows = [[1, float("inf")]]
    with notices():
        assert flm.from_arrays([1], rows, missing=9).distances == ((1, 9),)
    assert rows == [[1, float("inf")]]


def test_pairs_may_be_a_sparse_array():
    linked = sparse.csr_array(np.eye(3, k=2))
    assert flm.from_arrays([1], np.ones((1, 3)), linked).pairs == (("c0", "c2"),)


def test_one_way_streets_run_from_facility_to_client():
    streets = nx.MultiDiGraph()
    streets.add_weighted_edges_from([(0, 1, 7), (0, 1, 1), (1, 2, 2), (2, 0, 4)], "length")
    where = {"facilities": [0], "cost": 5, "clients": {"ann": 1, "bo": 2, "cy": 2}}
    with pytest.warns(flm.Notice, match="from facility to client"):
        instance = flm.from_graph(streets, **where, weight="length")
    assert (instance.clients, instance.distances) == (("ann", "bo", "cy"), ((1, 3, 3),))


def test_two_way_streets_are_undirected_and_a_node_holds_many_clients():
    streets = nx.MultiDiGraph(nx.path_graph(3))
    with pytest.warns(flm.Notice, match='further client, such as "2#2"'):
        instance = flm.from_graph(streets, facilities={0: 1}, clients=[2, 2], weight=None)
    assert (instance.clients, instance.distances) == (("2", "2#2"), ((2, 2),))
    assert instance.length((0, 1)) == 0


@pytest.mark.parametrize(
    "graph", [nx.path_graph(2), nx.grid_2d_graph(2, 2), nx.path_graph(["ab", "a"])]
)
def test_a_list_of_facilities_needs_a_cost(graph):
    with pytest.raises(flm.InputError, match="the opening costs are missing"):
        flm.from_graph(graph, facilities=list(graph)[:1], clients=list(graph), weight=None)


def test_facilities_may_be_the_rows_of_an_array():
    rows, star = np.array([["h", 5]], dtype=object), nx.Graph([("h", "a"), ("h", "b")])
    instance = flm.from_graph(star, facilities=rows, clients=["a", "b"], weight=None)
    assert (instance.facilities, instance.opening_costs) == (("h",), (5,))


def test_frames_take_one_cost_and_a_distance_for_their_gaps():
    sites, homes = pd.DataFrame({"id": ["f"]}), pd.DataFrame({"id": ["a", "b"]})
    grid = pd.DataFrame({"a": [1.234], "b": [None]}, index=["f"])
    with notices():
        instance = flm.from_tables(sites, homes, None, grid, cost=4, missing=9)
    assert (instance.opening_costs, instance.distances) == ((4,), ((Fraction("1.234"), 9),))
