"""The native FMU's file of tables: a heading, the bytes of each array of records, and the windows' names."""

import zlib

import numpy as np

from ..thermal.runtime.bank import Description
from ..thermal.runtime.records import Record, pack


class Heading(Record):
    checksum: int  # Adler-32, of all that follows it
    guid_checksum: int  # the same, of the GUID in modelDescription.xml
    stores_heat: int
    window_count: int
    state_count: int
    stack_count: int
    light_count: int


def contents(tables: Description) -> bytes:
    """All that follows the heading. Each name ends in a zero byte."""
    arrays = tables.windows, tables.start_inputs, tables.states, tables.stacks, tables.light
    return b"".join([*(rows.view(np.uint8).data for rows in arrays), *(f"{x}\0".encode() for x in tables.names)])


def tables_file(tables: Description, guid: str, *, stores_heat: bool) -> bytes:
    heading = Heading(
        guid_checksum=zlib.adler32(guid.encode()),
        stores_heat=stores_heat,
        window_count=tables.windows.size,
        state_count=tables.states.size,
        stack_count=tables.stacks.size,
        light_count=tables.light.size,
    )
    checked = pack(Heading, [heading]).tobytes()[8:] + contents(tables)
    return zlib.adler32(checked).to_bytes(8, "little") + checked
