import graphferry as gf
from graphferry import Document, Edge, Graph, Node, Text
from graphferry.model import link
from tests.support.trips import codes


def chart(graph):
    return gf.dumps(Document([graph]), format="mermaid").splitlines()


def test_nesting_direction_labels_and_types():
    inner = Graph(
        nodes=[Node("a"), Node("b", label=[Text("Bee")])], edges=[Edge(link("a", "b"), ["feeds"])]
    )
    graph = Graph(nodes=[Node("hive", graphs=[inner])], edges=[Edge(link("hive", "field", False))])
    assert chart(graph) == [
        "flowchart LR",
        "  subgraph hive",
        "    a",
        '    b["Bee"]',
        "  end",
        "  field",
        "  hive --- field",
        '  a -->|"feeds"| b',
    ]


def test_text_stays_text():
    hostile = '"] click a "x" <b>`*`</b>\n%%{init}%%;#'
    assert chart(Graph(nodes=[Node("end"), Node("a", label=[Text(hostile)])]))[1:] == [
        '  n["end"]',
        '  a["#34;#93; click a #34;x#34; #60;b#62;#96;#42;#96;#60;/b#62;<br>'
        '#37;#37;#123;init#125;#37;#37;#59;#35;"]',
    ]


def test_what_a_chart_cannot_show_is_reported(tmp_path):
    node = Node("two words", ["Hive"], {"size": 3}, [Text("Shown")])
    report = gf.write(Document([Graph(nodes=[node])]), tmp_path / "g.mmd")
    assert sorted(codes(report, "loss")) == ["attribute-dropped", "id-renamed", "type-dropped"]
