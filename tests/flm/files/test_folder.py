import os
from fractions import Fraction

import pytest

import flm
from tests.flm.files.folders import CLEAN, EXPECTED, notices, read, save
from tests.known import FORMATS

SAVINGS = {
    "clean": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "semicolons": lambda text: text.replace(",", ";"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "declared delimiter": lambda text: "sep=:\n" + text.replace(",", ":"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "blank rows": lambda text: "\n,,\n" + text.replace("\n", "\n \n,,\n"),
    "spaces": lambda text: text.replace(",", " , ").replace("\n", "\u00a0\n "),
    "empty columns": lambda text: text.replace("\n", ",,\n"),
    "quotes": lambda text: '"' + text.strip().replace(",", '" , "').replace("\n", '"\n"') + '"',
}
LONG = "from,to,distance\nZürich,007,1.5\nZürich,7,2\nZürich,José,3\nNA,007,4\nNA,7,5.25\n"
PLACED = {
    "facilities": "id,cost,location\nhub,1,north\n",
    "clients": "id,location\na,north\nb,south\nc,south\n",
    "pairs": "a,b\nb,c\n",
}


@pytest.mark.parametrize("way", SAVINGS)
def test_however_it_was_saved_it_reads_alike_and_quietly(tmp_path, way):
    tables = {table: SAVINGS[way](text) for table, text in CLEAN.items()}
    assert read(tmp_path, **tables) == (EXPECTED, "")


@pytest.mark.parametrize(
    ("table", "text", "notice"),
    [
        ("facilities", "Cost (EUR),ID\n1200.5,Zürich\n7,NA\n", ""),
        ("facilities", "id,note,cost\nZürich,new,1200.5\nNA,,7\n", 'ignored the column "note"'),
        ("facilities", 'id,cost\nZürich,"1,200.5"\nNA,7\n', ""),
        ("facilities", "id;cost\nZürich;1.200,5\nNA;7\n", ""),
        ("facilities", "id;cost\nZürich;1\u202f200,5\nNA;7\n", ""),
        ("facilities", "Sites, May\n\n" + CLEAN["facilities"], 'skipped "Sites" above'),
        ("clients", "Players\n" + CLEAN["clients"], 'skipped "Players" above'),
        ("pairs", "007,7\n7,José\n", ""),
        ("pairs", "7,007\n007,7\nJosé,7\nJosé,7\n", ""),
        ("pairs", "Who fits\n007,7\n7,José\n", 'skipped "Who fits"'),
        ("pairs", "red,blue\n007,7\n7,José\n", 'took "red", "blue" for the header'),
        ("pairs", "gap,red,blue\n7,007,7\n9,7,José\n", 'ignored the column "gap"'),
        ("distances", "km\n" + CLEAN["distances"], 'skipped "km"'),
        ("distances", "ms,José,007,7\nNA,6,4,5.25\nZürich,3,1.5,2\n", ""),
        ("distances", "007,7,José\nZürich,1.5,2,3\nNA,4,5.25,6\n", ""),
        ("distances", ",NA,Zürich\n007,4,1.5\n7,5.25,2\nJosé,6,3\n", "its rows are the clients"),
        ("distances", "José,7,007,ms\n3,2,1.5,Zürich\n6,5.25,4,NA\n", ""),
        ("distances", "," + CLEAN["distances"].replace("\n", "\n,"), ""),
        ("distances", CLEAN["distances"].upper(), '"JOSÉ" is "José"'),
        ("distances", CLEAN["distances"].replace("ü", "u\u0308"), "in another spelling"),
        ("distances", CLEAN["distances"] + "na,9,9,9\n", 'no facility or client is at "na"'),
        ("distances", CLEAN["distances"] + "Oslo,,x,\n", 'no facility or client is at "Oslo"'),
        ("distances", LONG + "NA,José,6\nNA,José,6.0\nJosé,NA,99\n", ""),
        ("distances", "José,7,007,\n3,2,1.5,Zürich\n6,5.25,4,NA\n", ""),
        ("distances", LONG + "na,JOSÉ,6\n", "in another spelling"),
        ("distances", LONG + "José,NA,6\n", "listed one way only"),
    ],
)
def test_other_layouts_read_alike_and_say_what_they_assume(tmp_path, table, text, notice):
    instance, said = read(tmp_path, **{table: text})
    assert instance == EXPECTED
    assert notice in said if notice else said == ""


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Zürich"),
        ("cp1252", "São Paulo"),
        ("mac-roman", "Zürich"),
        ("cp1250", "Łódź"),
        ("cp1251", "Москва"),
        ("cp850", "München"),
        ("cp932", "東京サーバー"),
    ],
)
def test_a_code_page_is_recognised_and_named(tmp_path, encoding, name):
    tables = {k: text.replace("Zürich", name).replace("é", "e") for k, text in CLEAN.items()}
    instance, said = read(tmp_path, **{k: text.encode(encoding) for k, text in tables.items()})
    assert instance == read(tmp_path, **tables)[0]
    assert "facilities.csv: not Unicode, so it was read as" in said


def test_a_named_code_page_is_no_guess(tmp_path):
    save(tmp_path, **{table: text.encode("cp437") for table, text in CLEAN.items()})
    assert flm.read(tmp_path, encoding="cp437") == EXPECTED
    with pytest.raises(flm.InputError, match='the encoding "hex" is unknown'):
        flm.read(tmp_path, encoding="hex")


@pytest.mark.parametrize(
    ("delimiter", "cells", "cost", "told"),
    [
        (";", ("1,234", "0,5"), "1.234", False),
        (";", ("1.234", "0,5"), "1234", True),
        (";", ("1,234", "5"), "1.234", True),
        (",", ('"1,234"', "0.5"), "1234", True),
        (",", ("1.234", "5"), "1.234", False),
    ],
)
def test_other_numbers_settle_a_doubtful_one(tmp_path, delimiter, cells, cost, told):
    text = "id|cost\nZürich|{}\nNA|{}\n".format(*cells).replace("|", delimiter)
    instance, said = read(tmp_path, facilities=text)
    assert (instance.opening_costs[0], bool(said)) == (Fraction(cost), told)


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("facilities", None, "the folder has no facilities.csv"),
        ("facilities", "", "the table is empty"),
        ("facilities", b"PK\x03\x04", "the workbook is damaged"),
        ("facilities", "id,cost\nZürich,1\n".encode() + b"N\xff,1", "line 3: the byte 0xff"),
        ("facilities", "id,price\nNA,7\n", 'row 1: no column is headed "cost"'),
        ("facilities", "id,cost,COST\nNA,7,8\n", 'both give "cost"'),
        ("facilities", "id,cost\nZürich,1,5\n", "row 2: the row has 3 cells, but the header has 2"),
        ("facilities", "id\tcost\nNA\t1,234\n", '"1,234" may mean 1.234 or 1234'),
        ("facilities", "id,cost\n\nNA,-1\n", 'row 3 ("NA"), column "cost": -1 is negative'),
        ("facilities", 'id,cost\n"NA,1\nZürich,2\n', "row 2: a quote opens here"),
        ("facilities", "id,cost\n,1\n", 'row 2, column "id": the id is empty'),
        ("clients", "id\n7\n7\n", '"7" is repeated: row 2 has it too'),
        ("pairs", "07,José\n", 'no client has the id "07". Ids are compared as text, and "007"'),
        ("pairs", "a,b\nx,y\n007,7\n", 'row 2, column 1: no client has the id "x"'),
        ("pairs", "007\n007,7\n", "row 1, column 2: the cell is empty"),
        ("pairs", "007 7\n", "expected two columns"),
        ("pairs", "7,7\n", "paired with itself"),
        ("pairs", "007,7,José\n", "more than two columns hold client ids"),
        ("distances", None, "needs the columns x, y or lat, lon"),
        ("distances", "1,2,3\n4,5,6\n", "expected a header of ids or locations"),
        ("distances", ",007,7\nZürich,1,2\nNA,4,5\n", 'has no label "José"'),
        ("distances", ",007,7,7\n", 'the columns 3 and 4 are both "7"'),
        ("distances", CLEAN["distances"] + "NA,1,1,1\n", "row 3 has the same label"),
        ("distances", ",007,7,José,NA\nZürich,1,2,3,4\n", 'no row is labelled "NA"'),
        ("distances", LONG, 'no row gives the distance from "NA" to "José"'),
        ("distances", LONG + "NA,7,1\n", "row 6 gives another distance"),
    ],
)
def test_a_fault_names_its_place_and_cause(tmp_path, table, text, message):
    with pytest.raises(flm.InputError) as raised:
        read(tmp_path, **{table: text})
    assert message in str(raised.value)
    assert str(tmp_path) in str(raised.value)


@pytest.mark.parametrize("cell", ["", "NaN", "inf", "#N/A"])
def test_a_gap_that_the_problem_needs_names_its_row_and_column(tmp_path, cell):
    place = r'distances.csv, row 3 \("NA"\), column "7": .* Every facility needs'
    with pytest.raises(flm.InputError, match=place):
        read(tmp_path, distances=CLEAN["distances"].replace("5.25", cell))


@pytest.mark.parametrize(
    ("rows", "length", "notice"),
    [
        (",north,south\nnorth,0,5\nsouth,5,0", 0, ""),
        ("from,to,distance\nnorth,north,0\nnorth,south,5", 0, "one way only"),
        (",north,south\nnorth,0,5\nsouth,6,0", 10, "two ways between"),
        (",north,south\nnorth,0,5\nsouth,5,1", 10, "diagonal is not zero"),
        (",north,south\nnorth,0,5\nsouth,5,", 0, ""),
        (",north,south\nnorth,0,5\nsouth,inf,0", 10, 'no distance from "south" to "north"'),
    ],
)
def test_points_share_locations_and_only_a_sound_square_counts(tmp_path, rows, length, notice):
    instance, said = read(tmp_path, **PLACED, distances=rows)
    assert (instance.distances, instance.length((1, 2))) == (((0, 5, 5),), length)
    assert notice in said if notice else said == ""


@pytest.mark.parametrize(
    ("axes", "table", "distance"),
    [
        ("X,Y", None, "5"),
        ("Latitude,Longitude", None, "555.812710"),
        ("x,y", ",a\nf,9", "9"),
    ],
)
def test_coordinates_give_distances_unless_a_table_does(tmp_path, axes, table, distance):
    sides = {"facilities": f"id,cost,{axes}\nf,1,0,0", "clients": f"id,{axes}\na,−3,4"}
    instance, said = read(tmp_path, **sides, pairs=None, distances=table)
    assert (instance.distances, instance.at[1]) == (((Fraction(distance),),), (-3, 4))
    assert "every pair is compatible" in said


def test_file_names_may_vary_and_strangers_are_named(tmp_path):
    (save(tmp_path) / "clients.csv").rename(tmp_path / "Clients.TSV")
    (tmp_path / "pairs.csv").rename(tmp_path / "pair.csv")
    with notices() as said:
        assert len(flm.read(tmp_path).pairs) == 3
    assert 'ignored "pair.csv"' in said[0]


def test_one_table_is_not_an_instance(tmp_path):
    with pytest.raises(flm.InputError, match="name the folder"):
        flm.read(save(tmp_path) / "clients.csv")


def test_the_sample_folder_and_assignments_open():
    instance = flm.read(FORMATS / "tables-1")
    assert (instance.facilities, instance.clients) == (("=1+1", "idle"), (" a", "007"))
    assert flm.check(instance, flm.read_solution(FORMATS / "assignments-1.csv")).cost == 6


def test_a_row_of_totals_is_pointed_out(tmp_path):
    tables = {
        "facilities": "id,cost,x,y\nf,1,0,0\ng,2,1,1\nTotal,3,1,1",
        "clients": "id,x,y\na,0,0",
    }
    _, said = read(tmp_path, **tables, pairs=None, distances=None)
    assert 'row 4 ("Total"): this looks like a total' in said


def test_a_location_is_the_same_however_its_accents_are_stored(tmp_path):
    tables = {"facilities": "id,cost,location\nf,1,é", "clients": "id,location\na,e\u0301"}
    assert read(tmp_path, **tables, pairs=None, distances=",é\né,0")[0].distances == ((0,),)


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("facilities", "id,,,cost\nZürich,9,,1200.5\nNA,,,7\n"),
        ("distances", ",,,007,7,José\nZürich,9,,1.5,2,3\nNA,,,4,5.25,6\n"),
    ],
)
def test_a_filled_column_without_a_heading_is_not_dropped_in_silence(tmp_path, table, text):
    instance, told = read(tmp_path, **{table: text})
    assert instance == EXPECTED
    assert told.endswith(f'{table}.csv: ignored the column "2".')


@pytest.mark.skipif(os.name != "posix", reason="needs a pipe that has a path")
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_table_may_come_through_a_pipe(tmp_path, encoding):
    reading, writing = os.pipe()
    os.write(writing, CLEAN["distances"].encode(encoding))
    os.close(writing)
    (save(tmp_path, distances=None) / "distances.csv").symlink_to(f"/dev/fd/{reading}")
    with notices():
        instance = flm.read(tmp_path)
    os.close(reading)
    assert instance.distances == EXPECTED.distances
