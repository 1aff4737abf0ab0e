import io
import json

import pytest

from graphferry.cli import main

E = "http://example.org/"
CONTEXT = {"name": f"{E}name"}
NEW = {"@context": CONTEXT, "@id": "_:me", "name": "Zoë"}
OLD = {"@context": CONTEXT, "@subject": "_:me", "name": "Zoë"}
SHORT = {"n": f"{E}name"}


@pytest.fixture
def jsonld(tmp_path, monkeypatch, capsys):
    """Runs the command among files made from the keywords; gives status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(command, **files):
        for name, content in files.items():
            text = content if isinstance(content, str) else json.dumps(content, indent=1)
            (tmp_path / name).write_text(text, encoding="utf-8")
        return main(["jsonld", *command.split()]), *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("command", "document", "expected"),
    [
        ("expand", NEW, [{"@id": "_:me", f"{E}name": [{"@value": "Zoë"}]}]),
        ("expand", OLD, {"@subject": "_:me", f"{E}name": "Zoë"}),
        ("compact --context c", NEW, {"@context": SHORT, "@id": "_:me", "n": "Zoë"}),
        ("compact --context c", OLD, {"@context": SHORT, "@subject": "_:me", "n": "Zoë"}),
        ("flatten", NEW, [{"@id": "_:b0", f"{E}name": [{"@value": "Zoë"}]}]),
        ("flatten", OLD, {"@subject": [{"@subject": "_:me", f"{E}name": "Zoë"}]}),
        ("frame --frame c", NEW, {"@context": SHORT, "n": "Zoë"}),
        ("frame --frame c", OLD, {"@context": SHORT, "@subject": "_:c14n0", "n": "Zoë"}),
    ],
)
def test_operations_that_print_json(jsonld, command, document, expected):
    status, out, err = jsonld(f"{command} doc", doc=document, c={"@context": SHORT})
    assert (status, json.loads(out), err) == (0, expected, "")


@pytest.mark.parametrize(
    ("command", "document", "expected"),
    [
        ("triples", NEW, f'_:b0 <{E}name> "Zoë" .\n'),
        ("triples", OLD, f'_:me <{E}name> "Zoë" .\n'),
        ("normalize", NEW, f'_:c14n0 <{E}name> "Zoë" .\n'),
        ("normalize", OLD, f'[{{"@subject":{{"@iri":"_:c14n0"}},"{E}name":"Zoë"}}]\n'),
    ],
)
def test_operations_that_print_exact_text(jsonld, command, document, expected):
    assert jsonld(f"{command} doc", doc=document) == (0, expected, "")


def test_the_dialect_can_be_named_or_told_by_the_context(jsonld):
    plain, coercing = {f"{E}p": E}, {"@coerce": {"@iri": f"{E}p"}}
    assert json.loads(jsonld("expand doc --dialect 2011", doc=plain)[1]) == plain
    assert json.loads(jsonld("expand doc --context c", c=coercing)[1]) == {f"{E}p": {"@iri": E}}
    status, _, err = jsonld("expand doc --dialect 1.0", doc={"@context": {"@version": 1.1}})
    assert status == 1
    assert "processing-mode-conflict" in err


@pytest.mark.parametrize("keyword", ["@id", "@subject"])
def test_base_and_standard_input(jsonld, monkeypatch, keyword):
    text = json.dumps({keyword: "me", f"{E}p": "x"}).encode("utf-16")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text)))
    assert jsonld(f"triples - --base {E}") == (0, f'<{E}me> <{E}p> "x" .\n', "")


def test_a_web_page(jsonld):
    page = f'<html><script type="application/ld+json">{json.dumps(NEW)}</script></html>'
    assert jsonld("normalize page", page=page) == (0, f'_:c14n0 <{E}name> "Zoë" .\n', "")


@pytest.mark.parametrize("document", [NEW, OLD])
def test_a_remote_context_needs_leave(jsonld, document):
    status, out, err = jsonld("triples doc", doc=document | {"@context": f"{E}c"})
    assert (status, out) == (1, "")
    assert all(words in err for words in ("doc:2:", f"{E}c", "--context-map", "--fetch-contexts"))
    status, out, _ = jsonld(f"triples doc --context-map {E}c=c", c={"@context": CONTEXT})
    assert status == 0
    assert f"<{E}name>" in out


@pytest.mark.parametrize("document", [NEW | {"other": 1}, OLD | {"@other": 1}])
def test_a_loss_is_shown_with_its_line_and_stops_a_strict_run(jsonld, document):
    status, out, err = jsonld("expand doc", doc=document)
    assert status == 0
    assert "Zoë" in out
    assert err.startswith("doc:7:")
    assert "loss[" in err
    status, out, err = jsonld("expand doc --strict")
    assert (status, out) == (1, "")
    assert err.endswith("--strict: 1 loss; nothing written\n")


@pytest.mark.parametrize(
    ("command", "files", "place"),
    [
        ("expand doc", {"doc": {"@id": 5}}, "doc:2:9: error"),
        ("expand doc", {"doc": {"@subject": 5}}, "doc:2:14: error"),
        ("expand doc", {"doc": '{"a": ?}'}, "doc:1:7: error"),
        ("expand doc", {"doc": '"https://example.org/"'}, "doc: error"),
        ("compact doc --context c", {"doc": OLD, "c": {"a": 5}}, "c:2:7: error"),
        ("compact doc --context c", {"doc": NEW, "c": {"a": 5}}, "c:2:7: error"),
        ("expand doc --context c", {"doc": NEW, "c": {"@context": {"a": 5}}}, "c:3:8: error"),
        ("frame doc --frame f", {"doc": OLD, "f": {"a": 5}}, "f:2:7: error"),
        ("frame doc --frame f", {"doc": NEW, "f": {"@embed": 5}}, "f:2:12: error"),
    ],
)
def test_an_error_is_placed_in_the_file_at_fault(jsonld, command, files, place):
    status, out, err = jsonld(command, **files)
    assert (status, out) == (1, "")
    assert err.startswith(place)


def test_a_lone_surrogate_stays_an_escape(jsonld):
    document = {"@subject": E, "p": "\ud800"}
    assert json.loads(jsonld("expand doc", doc=document)[1]) == document


def test_nan_is_never_printed_as_null(jsonld):
    status, out, _ = jsonld("expand doc", doc='{"x:p": NaN}')
    assert (status, out) == (1, "")


def test_a_relative_iri_in_2011_triples_is_kept_with_a_warning(jsonld):
    status, out, err = jsonld("triples doc", doc={"@subject": E, "name": "x"})
    assert (status, out) == (0, f'<{E}> <name> "x" .\n')
    assert "warning[relative-iri]" in err


@pytest.mark.parametrize(
    "command",
    [
        "compact doc",
        "frame doc",
        "expand doc --frame doc",
        "expand absent",
        "expand doc -O wrong=1",
    ],
)
def test_a_command_that_cannot_run(jsonld, command):
    assert jsonld(command, doc=NEW)[:2] == (2, "")


def test_limits_are_options(jsonld):
    status, _, err = jsonld("expand doc -O max-depth=2", doc={"x:p": {"x:p": {"x:p": {}}}})
    assert status == 1
    assert "max-depth" in err
