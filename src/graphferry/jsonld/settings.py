"""The options of one operation (API, section 9.3; Framing, section 5.3.2)."""

from typing import Any

from msgspec import Struct


class Settings(Struct, frozen=True, kw_only=True, rename="camel"):
    """JsonLdOptions. In camel case, the names are those of the specification."""

    base: str | None = None
    processing_mode: str = "json-ld-1.1"
    expand_context: Any = None
    # None takes the operation's default: all scripts for RDF, otherwise the first.
    extract_all_scripts: bool | None = None
    keep_free_floating_nodes: bool = False

    compact_arrays: bool = True
    compact_to_relative: bool = True
    # Whether compacted output always has a top-level @graph.
    graph: bool = False

    embed: str | bool = "@once"
    explicit: bool = False
    omit_default: bool = False
    require_all: bool = False
    frame_default: bool = False
    # None follows the processing mode: true for 1.1.
    omit_graph: bool | None = None
    prune_blank_node_identifiers: bool | None = None

    produce_generalized_rdf: bool = False
    rdf_direction: str | None = None
    use_native_types: bool = False
    use_rdf_type: bool = False

    @property
    def is_1_0(self) -> bool:
        return self.processing_mode == "json-ld-1.0"


DEFAULTS = Settings()
