"""yEd's drawings, and other extension XML."""

from collections import Counter

import networkx as nx
import pytest
from lxml import etree

import graphferry as gf
from graphferry import Document, Edge, Graph, Node, Text
from graphferry.model import link
from tests.support.meaning import assert_equal
from tests.support.shared import shared, shared_files
from tests.support.trips import TWO_WAY, trip

Y = "http://www.yworks.com/xml/graphml"
DIAGRAM = f"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="{Y}" xmlns:u="urn:u">
  <key for="node" id="d0" yfiles.type="nodegraphics"/>
  <key for="edge" id="d1" yfiles.type="edgegraphics"/>
  <key for="graphml" id="d2" yfiles.type="resources"/>
  <key id="d3" attr.name="Tags" u:attr.uri="urn:tags"><desc>free tags</desc></key>
  <graph id="G" edgedefault="directed">
    <node id="yard" yfiles.foldertype="group">
      <data key="d0"><y:ProxyAutoBoundsNode><y:Realizers active="1">
        <y:GroupNode><y:NodeLabel>Open yard</y:NodeLabel></y:GroupNode>
        <y:GroupNode><y:NodeLabel>Closed yard</y:NodeLabel></y:GroupNode>
      </y:Realizers></y:ProxyAutoBoundsNode></data>
      <graph id="yard:" edgedefault="directed">
        <node id="kiln"><data key="d0"><y:ShapeNode><y:Geometry x="1.5" y="2"/>
          <y:NodeLabel>Kiln &amp; fire<y:LabelModel/>
          </y:NodeLabel><y:Shape type="ellipse"/></y:ShapeNode></data>
          <data key="d3" xml:space="preserve"> <tag xmlns="urn:t" of="{{u:Ref 1}}"/></data></node>
      </graph>
    </node>
    <edge source="kiln" target="yard">
      <data key="d1"><y:PolyLineEdge><y:EdgeLabel>heats</y:EdgeLabel></y:PolyLineEdge></data></edge>
  </graph>
  <data key="d2"><y:Resources><y:Resource id="1">AAAA&#13;
BBBB</y:Resource></y:Resources></data>
</graphml>"""


def extension_xml(text):
    """Every element inside a <data>, with its key's type or name and its owner's id."""
    tree = etree.fromstring(text if isinstance(text, bytes) else text.encode())
    keys = {k.get("id"): k.get("yfiles.type") or k.get("attr.name") for k in tree.iter("{*}key")}
    return sorted(
        repr((keys[data.get("key")], data.getparent().get("id"), e.tag, e.items(), e.text, e.tail))
        for data in tree.iter("{*}data")
        for e in data.iterdescendants("*")
    )


def test_label_text_becomes_the_label():
    (graph,) = gf.loads(DIAGRAM, strict=True).graphs
    labelled = graph.nodes[0], graph.nodes[0].graphs[0].nodes[0], graph.edges[0]
    assert [e.label for e in labelled] == [
        [Text(t)] for t in ("Closed yard", "Kiln & fire", "heats")
    ]


def test_extension_xml_declares_the_namespaces_that_it_uses():
    kiln = gf.loads(DIAGRAM).graphs[0].nodes[0].graphs[0].nodes[0]
    xml = ' <tag xmlns="urn:t" xmlns:u="urn:u" of="{u:Ref 1}"/>'
    assert kiln.data["Tags"] == {"xml": xml, "xmlSpace": "preserve"}


def test_a_diagram_survives_connected_json():
    text = gf.dumps(trip(gf.loads(DIAGRAM), "cj")[0], format="graphml", strict=True)
    assert extension_xml(text) == extension_xml(DIAGRAM)
    tree = etree.fromstring(text.encode())
    assert tree.find(".//{*}node").get("yfiles.foldertype") == "group"
    tags = tree.find("{*}key[@attr.name='Tags']")
    assert (tags.get("for"), tags.get("{urn:u}attr.uri")) == ("all", "urn:tags")
    assert "free tags" in tags.findtext("{*}desc")


@pytest.mark.parametrize("format", TWO_WAY)
def test_a_diagram_survives_a_lossless_trip(format):
    back, _ = trip(gf.loads(DIAGRAM), format, lossless=True)
    assert_equal(back, gf.loads(DIAGRAM))
    assert extension_xml(gf.dumps(back, format="graphml")) == extension_xml(DIAGRAM)


def test_a_label_edited_in_the_drawing_wins():
    text = gf.dumps(gf.loads(DIAGRAM), format="graphml").replace("heats", "warms")
    # yEd also saves an empty value for each key.
    text = text.replace("</edge>", '<data key="edge_label"/></edge>')
    assert gf.loads(text).graphs[0].edges[0].label == [Text("warms")]


@pytest.mark.parametrize("label", [[], [Text("")], [Text("cools")]])
def test_a_label_that_differs_from_the_drawing_is_kept(label):
    document = gf.loads(DIAGRAM)
    document.graphs[0].edges[0].label = label
    assert_equal(trip(document, "graphml")[0], document)


def plain():
    nodes = [Node("a", label=[Text("A <1>")]), Node("b", graphs=[Graph(nodes=[Node("c")])])]
    return Document([Graph(nodes=nodes, edges=[Edge(link("a", "c"), ["knows"])])])


def test_the_yed_option_draws_every_label(tmp_path):
    gf.write(plain(), path := tmp_path / "g.graphml", yed=True, strict=True)
    tree, theirs = etree.parse(path), nx.read_graphml(path)
    assert [label.text for label in tree.iter(f"{{{Y}}}NodeLabel")] == ["A <1>", "b", "c"]
    assert len({(box.get("x"), box.get("y")) for box in tree.iter(f"{{{Y}}}Geometry")}) == 3
    assert (theirs.nodes["a"]["label"], theirs.edges["a", "c"]["label"]) == ("A <1>", "knows")
    assert_equal(gf.read(path), plain())


def test_the_yed_option_leaves_drawings_alone():
    text = gf.dumps(gf.loads(DIAGRAM), format="graphml", yed=True)
    assert extension_xml(text) == extension_xml(DIAGRAM)


def test_a_drawing_is_kept_once_yed_has_saved_it():
    text = gf.dumps(plain(), format="graphml", yed=True)
    saved = text.replace(' xmlns:graphferry="urn:graphferry:label"', "")
    assert "yfiles.nodegraphics" in gf.loads(saved).graphs[0].nodes[0].data


@pytest.mark.parametrize(
    "path", shared_files("suites/graphml/yworks/*/*ml", "suites/graphml/features/*node/*ml")
)
def test_real_diagrams_survive_connected_json(path):
    original = path.read_bytes()
    text = gf.dumps(trip(gf.read(path), "cj", lossless=True)[0], format="graphml", strict=True)
    if path.name != "graph1_test.graphml":  # it does not declare its keys
        # Defaults are applied, so there can be more.
        assert not Counter(extension_xml(original)) - Counter(extension_xml(text))
    assert_equal(gf.loads(text), gf.read(path))


def test_yed_live_labels():
    path = shared("suites/graphml/yworks/yfiles-html-3.0.0.3/with-svg.graphml.xml")
    assert [t.value for node in gf.read(path).graphs[0].nodes for t in node.label] == ["Foooo"]
