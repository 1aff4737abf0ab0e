"""The options of the CSV format."""

from graphferry.io.csv_cells import guard_option
from graphferry.io.csv_dialect import DELIMITER
from graphferry.options import Option, one_of, yes_or_no
from graphferry.tables.columns import ID_COLUMN, SOURCE_COLUMN, TARGET_COLUMN, column_option

LABEL_COLUMN = column_option("label", "the label")
TYPE_COLUMN = column_option("type", "the type of a node or an edge")
HEADER = Option(
    "header", True, yes_or_no, "no: the first two columns are source and target", "read"
)
DIRECTED = Option("directed", True, yes_or_no, "for edges whose row does not say", "read")
DECIMAL: Option[str | None] = Option(
    "decimal", None, one_of("point", "comma"), "the decimal mark: point or comma", "read"
)
MISSING: Option[str | None] = Option(
    "missing", None, str, "a text that stands for no value, such as NA", "read"
)
INFER_TYPES = Option(
    "infer-types", True, yes_or_no, "no: a column is text unless its header gives a type", "read"
)
GUARD_FORMULAS = guard_option(True)

OPTIONS = (
    DELIMITER,
    HEADER,
    ID_COLUMN,
    SOURCE_COLUMN,
    TARGET_COLUMN,
    LABEL_COLUMN,
    TYPE_COLUMN,
    DIRECTED,
    DECIMAL,
    MISSING,
    INFER_TYPES,
    GUARD_FORMULAS,
)
