"""Tables as people save them, in CSV or xlsx: the one reader for weather and measured data."""

from properties.tables.table import DataTable, read_table

__all__ = ["DataTable", "read_table"]
