"""Seeded documents that use every feature of the model, and awkward text.

Each document switches on a random set of features. With all of them always on,
every conversion would report a loss, and law 1 would never be put to the test.
"""

from hypothesis import strategies as st

from graphferry import Document, Edge, Endpoint, Graph, Node, Port, Text

PLAIN_NAMES = ["a", "b", "c", "name", "weight", "Person", "knows", "x1"]
IRIS = [f"https://example.org/{name}" for name in PLAIN_NAMES]
RESERVED_NAMES = [
    "id", "source", "target", "label", "labels", "type", "types", "key", "parent", "src",
    "dst", "_graphferry", "_graphferry_", "sourceport", "directed", "hyperedge", "data",
    "nodes", "graph", "node", "edge", "Id", "Label", "Source", "label_", "a_2", "@id",
    "@type", "$ref", "xml", "value",
]  # fmt: skip
AWKWARD_TEXTS = [
    "", " ", " padded ", "two words", "007", "1", "1.0", "-5", "1e3", "true", "null", "NaN",
    'say "hi"', "it's", "back\\slash", "ends in \\", '\\"', "\\n", "a,b", "a;b", "a|b", "a:b",
    "ex:a", ":A:B", "#hash", "// slash", "->", "--", "<b>&amp;</b>", "<i>x</i>", "]]>", "%41",
    "line\nbreak", "cr\rlf\r\n", "tab\t", "\n", "=1+1", "@x", "+x", "'=x", "[1]", '{"a":1}',
    "`x`", "é", "東京", "😀", "e\u0301", "\u00a0", "\u2028", "\x85", "\ufeff", "\x7f",
    "gf1:00000000:{}",
]  # fmt: skip
FORBIDDEN_TEXTS = ["\x00", "form\x0cfeed", "\x1b[31m", "\ud800", "x\udfff", "\uffff"]
NUMBERS = [0, 1, -7, 2**31, 1.0, 0.1, -2.5, 1e-7, 1e22, 0.1 + 0.2, -0.0]
WIDE_NUMBERS = [2**53 + 1, -(2**63), 2**64, 10**30, 5e-324, 1.7976931348623157e308]
NON_FINITE = [float("nan"), float("inf"), float("-inf")]

FEATURES = (
    "awkward names", "awkward text", "reserved names", "forbidden characters", "iris",
    "prefixes", "wide numbers", "non-finite", "lists", "nested values", "mixed columns",
    "any text", "labels", "languages", "types", "many types", "edge ids", "implied nodes",
    "undirected", "mixed direction", "hyperedges", "ports", "endpoint details", "nesting",
    "several graphs", "graph details", "document data",
)  # fmt: skip


class _Maker:
    def __init__(self, rng, features, any_texts):
        self.rng, self.on = rng, features.__contains__
        odd = AWKWARD_TEXTS + (any_texts if self.on("any text") else [])
        forbidden = FORBIDDEN_TEXTS * 3 if self.on("forbidden characters") else []
        self.texts = PLAIN_NAMES + (odd if self.on("awkward text") else []) + forbidden
        names = (IRIS if self.on("iris") else PLAIN_NAMES) + forbidden[:6]
        names += rng.sample(odd, 8) if self.on("awkward names") else []
        names += rng.sample(RESERVED_NAMES, 8) if self.on("reserved names") else []
        self.names = list(dict.fromkeys(names))
        self.numbers = NUMBERS + WIDE_NUMBERS * self.on("wide numbers")
        self.numbers += NON_FINITE * self.on("non-finite")
        self.column_kinds = {}

    def some(self, feature, most=2):
        return range(self.rng.randint(0, most) if feature is None or self.on(feature) else 0)

    def maybe(self, feature, make):
        return make() if self.on(feature) and self.rng.random() < 0.5 else None

    def name(self):
        return self.rng.choice(self.names)

    def scalar(self, kind):
        integers = [number for number in self.numbers if isinstance(number, int)]
        return self.rng.choice(
            [self.texts, self.texts, integers, self.numbers, [True, False]][kind]
        )

    def value(self, kind, depth=0):
        rng = self.rng
        if self.on("mixed columns"):
            kind = rng.randrange(10)
        if self.on("nested values") and depth < 2 and rng.random() < 0.4:
            items = [self.value(rng.randrange(10), depth + 1) for _ in self.some(None)]
            return rng.choice([None, items, {self.name(): item for item in items}])
        if self.on("lists") and kind >= 5:
            mixed = self.on("mixed columns") and rng.random() < 0.3
            return [
                self.scalar(rng.randrange(5) if mixed else kind - 5) for _ in self.some(None, 3)
            ]
        return self.scalar(kind % 5)

    def data(self):
        keys = [self.name() for _ in self.some(None, 3)]
        kinds = [self.column_kinds.setdefault(key, self.rng.randrange(10)) for key in keys]
        return {key: self.value(kind) for key, kind in zip(keys, kinds, strict=True)}

    def label(self):
        languages = [None, "en", "de", "pt-BR", ""] if self.on("languages") else [None]
        count = self.some("languages", 3) or self.some("labels", 1)
        return [Text(self.rng.choice(self.texts), self.rng.choice(languages)) for _ in count]

    def types(self):
        count = self.some("many types", 3) or self.some("types", 1)
        return list(dict.fromkeys(self.name() for _ in count))

    def ports(self, free, depth=0):
        ids = [free.pop() for _ in self.some("ports", 2 - depth) if free]
        return [Port(i, self.label(), self.data(), self.ports(free, depth + 1)) for i in ids]

    def shuffled_names(self):
        return self.rng.sample(self.names, len(self.names))

    def endpoint(self, direction):
        pool = self.declared + self.free_nodes[:2] * self.on("implied nodes")
        endpoint = Endpoint(self.rng.choice(pool), direction, self.maybe("ports", self.name))
        endpoint.type = self.maybe("endpoint details", self.name)
        endpoint.data = self.maybe("endpoint details", self.data) or {}
        return endpoint

    def edge(self, depth):
        rng = self.rng
        undirected = rng.random() < 0.5 if self.on("mixed direction") else self.on("undirected")
        directions = ["undir"] * 2 if undirected else rng.sample(["in", "out"], 2)
        if self.on("hyperedges") and rng.random() < 0.5:
            choices = rng.choice([["undir"], ["in", "out"], ["in", "out", "undir"]])
            directions = [rng.choice(choices) for _ in self.some(None, 4)]
        edge_id = self.maybe("edge ids", self.free_edges.pop) if self.free_edges else None
        endpoints = [self.endpoint(direction) for direction in directions]
        return Edge(endpoints, self.types(), self.data(), edge_id, self.label(), self.nested(depth))

    def node(self, node_id, depth):
        ports = self.ports(self.shuffled_names())
        return Node(node_id, self.types(), self.data(), self.label(), ports, self.nested(depth))

    def nested(self, depth):
        wanted = depth < 2 and self.rng.random() < 0.35
        return [self.graph(depth + 1) for _ in self.some("nesting") if wanted]

    def graph(self, depth):
        ids = [self.free_nodes.pop() for _ in self.some(None, 4 - depth) if self.free_nodes]
        self.declared += ids
        graph = Graph(nodes=[self.node(node_id, depth) for node_id in ids])
        graph.edges = [self.edge(depth) for _ in self.some(None, 4 - depth) if self.declared]
        graph.graphs = self.nested(depth)
        if self.on("graph details"):
            graph.id, graph.data = self.maybe("graph details", self.name), self.data()
            graph.label, graph.types = self.label(), self.types()
        return graph

    def top_level(self):
        self.free_nodes, self.free_edges = self.shuffled_names(), self.shuffled_names()
        self.declared = []
        return self.graph(0)

    def document(self):
        count = self.rng.randint(0, 3) if self.on("several graphs") else 1
        document = Document([self.top_level() for _ in range(count)])
        document.data = self.data() if self.on("document data") else {}
        if self.on("prefixes"):
            both = [("ex", "https://example.com/ns#"), ("@vocab", "https://example.com/v/")]
            document.prefixes = dict(self.rng.sample(both, self.rng.randint(1, 2)))
        return document


def make_document(rng, features=FEATURES, any_texts=()):
    return _Maker(rng, set(features), list(any_texts)).document()


@st.composite
def documents(draw):
    few = st.sets(st.sampled_from(FEATURES), max_size=4)
    many = st.sets(st.sampled_from(FEATURES), min_size=8)
    features = draw(st.one_of(few, few, many))
    # Blank node names are left to the RDF tests, since `meaning` compares names as they are.
    texts = st.text(max_size=6).filter(lambda text: not text.startswith("_:"))
    any_texts = draw(st.lists(texts, min_size=8, max_size=8)) if "any text" in features else []
    return make_document(draw(st.randoms(use_true_random=True)), features, any_texts)
