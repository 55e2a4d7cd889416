"""CSV, TSV and XLSX files as people save them."""

from calcgraph.documents.tables.reading import read_table

__all__ = ["read_table"]
