"""Parquet, checked with DuckDB in both directions."""

import io
import sys
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import graphferry as gf
from graphferry import Document, Edge, Graph, Node, Text
from graphferry.model import link
from tests.support.meaning import assert_equal
from tests.support.trips import codes

STORED = Path(__file__).parents[1] / "stored" / "parquet-1"
PORTS = Document(
    [
        Graph(
            "coast",
            [
                Node(
                    "007",
                    ["Port", "Town"],
                    {
                        "berths": 4,
                        "depth": 9.5,
                        "open": True,
                        "tides": [0.5, 2.0],
                        "any": {"a": None},
                    },
                    [Text("Tromsø")],
                ),
                Node("7", [], {"berths": 2**53 + 1, "any": 10**30, "note": ""}),
            ],
            [
                Edge(link("007", "7"), ["ferry"], {"km": 12.5}, "e1"),
                Edge(link("7", "7", directed=False)),
            ],
            data={"year": 2024},
        )
    ],
    data={"licence": "CC0"},
    prefixes={"ex": "https://example.org/"},
)


@pytest.fixture
def sql():
    with duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False}) as connection:
        yield lambda query: connection.execute(query).fetchall()


def as_parquet(table):
    output = io.BytesIO()
    pq.write_table(table, output)
    return output.getvalue()


def test_duckdb_sees_typed_columns(tmp_path, sql):
    assert not gf.write(PORTS, tmp_path, format="parquet").diagnostics
    nodes, edges = (f"'{tmp_path}/{name}.parquet'" for name in ("nodes", "edges"))
    assert {row[0]: row[1] for row in sql(f"DESCRIBE FROM {nodes}")} == {
        **dict.fromkeys(["id", "label", "any", "note"], "VARCHAR"),
        "labels": "VARCHAR[]",
        "berths": "BIGINT",
        "depth": "DOUBLE",
        "open": "BOOLEAN",
        "tides": "DOUBLE[]",
    }
    joined = f"FROM {edges} e JOIN {nodes} a ON src = a.id JOIN {nodes} b ON dst = b.id"
    assert sql(f"SELECT a.label, b.berths, e.labels, km, directed {joined} ORDER BY src") == [
        ("Tromsø", 2**53 + 1, ["ferry"], 12.5, True),
        (None, 2**53 + 1, None, None, False),
    ]


def test_the_stored_layout_still_reads_and_is_still_what_is_written(tmp_path):
    assert_equal(gf.read(STORED, strict=True), PORTS)
    gf.write(PORTS, tmp_path, format="parquet")
    for name in "nodes.parquet", "edges.parquet":
        written, stored = pq.read_table(tmp_path / name), pq.read_table(STORED / name)
        assert written.equals(stored, check_metadata=True)


@pytest.mark.parametrize(
    ("metadata", "code", "said"),
    [
        ({"graphferry.layout": "2"}, "newer-layout", "upgrade"),
        ({"graphferry.layout": "one"}, "bad-layout", '"one"'),
        ({"graphferry.document": "[1]"}, "bad-layout", "graphferry.document"),
    ],
)
def test_a_newer_or_damaged_layout_is_refused(tmp_path, metadata, code, said):
    pq.write_table(pa.table({"id": ["a"]}, metadata=metadata), tmp_path / "nodes.parquet")
    (error,) = gf.validate(tmp_path).errors
    assert error.code == code
    assert said in error.message


@pytest.mark.parametrize(
    ("expression", "value", "is_reported"),
    [
        ("DATE '2024-02-29'", "2024-02-29", True),
        ("TIMESTAMP_NS '2024-02-29 10:00:00.123456789'", "2024-02-29T10:00:00.123456789", True),
        ("TIMESTAMPTZ '2024-02-29 10:00:00+01'", "2024-02-29T09:00:00.000000Z", True),
        ("TIME '10:30:00'", "10:30:00.000000", True),
        ("1.50::DECIMAL(5, 2)", 1.5, True),
        ("0.12345678901234567891::DECIMAL(30, 20)", "0.12345678901234567891", True),
        ("'\\x00\\xFF'::BLOB", "AP8=", True),
        (
            "'12345678-0000-0000-0000-000000000000'::UUID",
            "12345678-0000-0000-0000-000000000000",
            True,
        ),
        ("[{'on': DATE '2024-01-01'}, NULL]", [{"on": "2024-01-01"}, None], True),
        ("MAP {1: 'a'}", {"1": "a"}, True),
        ("MAP {'k': [1]}", {"k": [1]}, False),
        ("'{\"a\": [1]}'::JSON", {"a": [1]}, False),
        ("18446744073709551615::UBIGINT", 2**64 - 1, False),
        ("0.5::FLOAT", 0.5, False),
    ],
)
def test_an_edge_file_from_duckdb(tmp_path, sql, expression, value, is_reported):
    path = tmp_path / "payments.parquet"
    sql(f"COPY (SELECT 1 AS Source, 2 AS Target, {expression} AS v) TO '{path}'")
    assert gf.read(path).graphs[0].edges == [Edge(link("1", "2"), data={"v": value})]
    assert codes(gf.validate(path)) == ["column-converted"] * is_reported


def test_types_that_pandas_brings():
    columns = {"src": [1.0], "dst": pa.array(["b"]).dictionary_encode()}
    columns["wait"] = pa.array([1500], pa.duration("ms"))
    columns["at"] = pa.array([0], pa.timestamp("ms", "+01:00"))
    data = {"wait": "PT1.5S", "at": "1970-01-01T01:00:00.000+01:00"}
    assert gf.loads(as_parquet(pa.table(columns))).graphs[0].edges == [
        Edge(link("1", "b"), [], data)
    ]


def test_tables_in_parts_and_partitions(tmp_path, sql):
    (tmp_path / "vertices").mkdir()
    (tmp_path / "vertices/_SUCCESS").touch()
    for name in "ab":
        sql(f"COPY (SELECT '{name}' AS id) TO '{tmp_path}/vertices/part-{name}.parquet'")
    edges = "SELECT 'a' AS src, 'b' AS dst, 'x y' AS line"
    sql(f"COPY ({edges}) TO '{tmp_path}/edges' (FORMAT parquet, PARTITION_BY line)")
    graph = gf.read(tmp_path).graphs[0]
    assert graph.nodes == [Node("a"), Node("b")]
    assert graph.edges == [Edge(link("a", "b"), data={"line": "x y"})]


def test_options_name_the_columns_and_a_null_end_is_placed():
    content = as_parquet(pa.table({"payer": ["a"] * 2501, "payee": ["b"] * 2500 + [None]}))
    assert "-O source-column=NAME" in gf.validate(io.BytesIO(content)).errors[0].message
    report = gf.validate(io.BytesIO(content), source_column="payer", target_column="payee")
    assert [(error.code, error.pointer) for error in report] == [("empty-cell", "/2500")]


def test_a_damaged_file_is_refused():
    content = (STORED / "edges.parquet").read_bytes()
    for damaged in b"", content[:-20], content[:4] + bytes(200) + content[204:]:
        assert codes(gf.validate(io.BytesIO(damaged), format="parquet")) == ["bad-parquet"]


def test_a_table_that_would_grow_past_the_limit_is_refused():
    output, names = io.BytesIO(), pa.repeat("x" * 2**20, 70)
    table = pa.table({"id": names})
    pq.write_table(table, output, compression="zstd", use_dictionary=False)
    assert codes(gf.validate(io.BytesIO(output.getvalue()))) == ["limit-exceeded"]


def test_without_pyarrow_the_message_gives_the_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(gf.UsageError, match=r"\[arrow\]"):
        gf.read(STORED)
