from tests.jsonld.web import server  # noqa: F401
