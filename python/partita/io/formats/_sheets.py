"""Parquet files and Excel workbooks. Each becomes CSV in memory, and is then read as any table."""

import csv
import io
import zipfile

from partita import _extras
from partita._errors import FormatError, warn
from partita._memory import require
from partita.graph._headings import is_index
from partita.io._compression import FREE_BLANKS, MOST_GROWTH, check_growth
from partita.io._npy import refusing_damage
from partita.io._options import Loaded, ReadOptions
from partita.io._reading import Source
from partita.io.formats import _edge_list

# A cell takes about this many bytes in all its copies, beside its text.
_CELL_BYTES = 48


def read(source: Source, options: ReadOptions) -> Loaded:
    return _edge_list.read(*as_text(source, options))


def as_text(source: Source, options: ReadOptions) -> tuple[Source, ReadOptions]:
    """The table as CSV, and the options with which to read that."""
    if source.magic.startswith(b"PAR1"):
        text, options = _parquet(source), options._replace(header=True)
    else:
        text = _workbook(source, options.name)
    stream = io.BufferedReader(io.BytesIO(text))
    options = options._replace(separator=",", decimal=options.decimal or ".")
    return Source(stream, options.name, len(text), None), options


def _parquet(source: Source) -> bytes:
    arrow, parquet, arrow_csv = (
        _extras.require(f"pyarrow{module}", "tables", "reading Parquet")
        for module in ("", ".parquet", ".csv")
    )
    data = source.binary()
    with refusing_damage("a Parquet table"):
        file = parquet.ParquetFile(arrow.BufferReader(data))
        layout = file.metadata
        size = sum(layout.row_group(i).total_byte_size for i in range(layout.num_row_groups))
        cells = layout.num_rows * layout.num_columns
        check_growth(size + cells, len(data))
        require(3 * size + _CELL_BYTES * cells, source.what)
        # Lists and records are neither vertices nor weights.
        flat = [each.name for each in file.schema_arrow if not arrow.types.is_nested(each.type)]
        table = file.read([name for name in flat if not is_index(name)], use_threads=False)
        arrow_csv.write_csv(table, text := io.BytesIO())
    return text.getvalue()


def _workbook(source: Source, name: str) -> bytes:
    """The first sheet that holds anything, with a line for each of its rows."""
    openpyxl = _extras.require("openpyxl", "tables", "reading an Excel workbook")
    data, text = source.binary(), io.StringIO()
    with refusing_damage("an Excel workbook"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > FREE_BLANKS // 8 + MOST_GROWTH * len(data):
            raise ValueError(f"it unpacks to {size:,} bytes, far more than a workbook would")
        require(2 * size, source.what)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        filled = []
        for sheet in book.worksheets:
            # The size that a sheet states may be wrong.
            sheet.reset_dimensions()
            if any(cell is not None for row in sheet.values for cell in row):
                filled.append(sheet)
        for sheet in filled[:1]:
            csv.writer(text, lineterminator="\n").writerows(sheet.values)
    if not filled:
        raise FormatError("the workbook is empty")
    if len(filled) > 1:
        warn(f"{name}: of {len(filled)} sheets, only the first, {filled[0].title!r}, was read")
    return text.getvalue().encode(errors="replace")
