"""JSON Structure with its Relations extension: check schemas and instances, follow relations."""

from graphferry.jsonstructure.instance import Entity, Instance, Link
from graphferry.jsonstructure.schema import Schema

__all__ = ["Entity", "Instance", "Link", "Schema"]
