import datetime

import pandas as pd
import pyarrow as pa
import pytest

import graphferry as gf


def test_tables_have_typed_columns():
    document = gf.loads("a :Gull age:3\nb\na -> b w:0.5", format="pg")
    nodes, edges = gf.to_arrow(document, strict=True)
    assert nodes.to_pydict() == {"id": ["a", "b"], "labels": [["Gull"], None], "age": [3, None]}
    assert nodes["age"].type == pa.int64()
    assert edges.to_pylist() == [{"src": "a", "dst": "b", "w": 0.5}]
    assert not gf.diff(gf.from_arrow(nodes, edges, strict=True), document)


def test_a_data_frame_of_edges_alone():
    frame = pd.DataFrame({"payer": [1], "payee": [2], "on": [datetime.date(2024, 5, 1)]})
    with pytest.warns(gf.LossWarning, match="ISO 8601"):
        document = gf.from_arrow(edges=frame, source_column="payer", target_column="payee")
    assert not gf.diff(document, gf.loads('1 -> 2 on:"2024-05-01"', format="pg"))


def test_faults_name_their_table():
    with pytest.raises(gf.InvalidInputError, match=r"edges.*has no target"):
        gf.from_arrow(edges=pa.table({"src": ["a", "b"], "dst": ["b", None]}))
    with pytest.raises(gf.UsageError, match="the nodes do not make an Arrow table"):
        gf.from_arrow({"id": ["a", 1]})
    with pytest.raises(gf.UsageError, match="or both"):
        gf.from_arrow()
    not_utf8 = pa.array([b"\xff"]).view(pa.string())
    with pytest.raises(gf.InvalidInputError, match="cannot be read"):
        gf.from_arrow(pa.table({"id": not_utf8}))
