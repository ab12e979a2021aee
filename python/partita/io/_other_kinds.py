"""Files of kinds that are known but not read. They are refused by name."""

import io
import re
from typing import NamedTuple

from partita._errors import FormatError
from partita.io._start import Start

_CONVERT = "convert it to GraphML or an edge list"
_NO_PICKLES = "loading one can run code, so do that yourself if you trust it"
_UNPACK = "unpack it first"


class Kind(NamedTuple):
    name: str
    suffixes: str = ""
    signature: bytes = b""
    """A pattern that the text starts with."""
    remedy: str = ""

    def error(self) -> FormatError:
        remedy = f"; {self.remedy}" if self.remedy else ""
        return FormatError(f"this is {self.name}, which Partita does not read as a graph{remedy}")


HMETIS = Kind(
    "an hMETIS hypergraph", ".hgr .hmetis", remedy="format= (--format) reads it as something else"
)
PATOH = HMETIS._replace(name="a PaToH hypergraph", suffixes=".patoh")

_BY_MAGIC = {
    (b"%PDF-",): Kind("a PDF document"),
    (b"%!PS",): Kind("a PostScript document"),
    (b"{\\rtf",): Kind("an RTF document", remedy="save it as plain text"),
    (b"\x89PNG",): Kind("a PNG image"),
    (b"\xff\xd8\xff",): Kind("a JPEG image"),
    (b"GIF87a", b"GIF89a"): Kind("a GIF image"),
    (b"II*\0", b"MM\0*"): Kind("a TIFF image"),
    (b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"): Kind(
        "a Python pickle", remedy=_NO_PICKLES
    ),
    (b"\x89HDF",): Kind("an HDF5 file"),
    (b"SQLite f",): Kind("an SQLite database", remedy="export the edges as CSV"),
    (b"ARROW1", b"FEA1"): Kind("an Arrow or Feather table", remedy="export it as CSV"),
    (b"\xd0\xcf\x11\xe0",): Kind("an old Office file, such as .xls", remedy="save it as CSV"),
    (b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): Kind("an R data file", remedy=_CONVERT),
    (b"\xe2\x9b\xbe gt",): Kind("a graph-tool file", remedy=_CONVERT),
    (b"\x28\xb5\x2f\xfd",): Kind("a Zstandard file", remedy=_UNPACK),
    (b"\x04\x22\x4d\x18",): Kind("an LZ4 file", remedy=_UNPACK),
    (b"7z\xbc\xaf",): Kind("a 7-Zip archive", remedy=_UNPACK),
    (b"Rar!\x1a",): Kind("a RAR archive", remedy=_UNPACK),
    (b"\x7fELF",): Kind("a program"),
}

_BY_MEMBER = {
    "xl/workbook.xml": Kind("an Excel workbook of another name", remedy="give it the suffix .xlsx"),
    "word/document.xml": Kind("a Word document"),
    "META-INF/manifest.xml": Kind("an OpenDocument file", remedy="save it as CSV"),
    "data.pkl": Kind("a PyTorch pickle", remedy=_NO_PICKLES),
}

_DOT_COMMENTS = rb"(?:\s|//.*\n|#.*\n|/\*(?:[^*]|\*(?!/))*\*/)*"
_XML_COMMENTS = rb"(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->)*"
_C_COMMENTS = rb"(?:\s|c.*\n)*"
# The first signature that matches wins.
_KINDS = (
    HMETIS,
    PATOH,
    Kind("a tar archive", ".tar .tgz", rb"(?s).{257}ustar[\0 ][0 ]", _UNPACK),
    Kind("a WebP or BMP image", ".webp .bmp", rb"(?s)RIFF.{4}WEBP|BM.{4}\0{4}"),
    Kind("a Python pickle", ".pickle .pkl .gpickle", remedy=_NO_PICKLES),
    Kind("a binary DIMACS file", "", rb"\d+\n" + _C_COMMENTS + rb"p (edge|col) +\d+ +\d"),
    Kind("a DIMACS file of coordinates or queries", "", _C_COMMENTS + rb"p aux sp "),
    Kind("a PACE hypergraph", "", _C_COMMENTS + rb"p +(hs|htd) +\d+ +\d"),
    Kind("a DIMACS CNF formula", ".cnf .wcnf", _C_COMMENTS + rb"p\s+w?cnf\s+\d+\s+\d"),
    Kind(
        "a Graphviz DOT file",
        ".dot .gv",
        rb"(?i)" + _DOT_COMMENTS + rb'(strict\s+)?(di)?graph(\s+\w+|\s*"[^"]*")?\s*\{',
        _CONVERT,
    ),
    Kind(
        "a graph6, sparse6 or digraph6 file",
        ".g6 .s6 .d6 .graph6 .sparse6",
        rb">>(di)?(graph|sparse)6<<|[:&][?-~]+\n|(?=\w*[?@\[-^`{-~])(?:[?-~]+\n)+\Z",
        _CONVERT,
    ),
    Kind("a LEDA graph", ".gw .lgr .leda", rb"(?:\s|#.*\n)*LEDA\.GRAPH", _CONVERT),
    Kind("a UCINET DL file", ".dl", rb"(?i)\s*dl[\s,]+(n[rcm]?|format) *=", _CONVERT),
    Kind("an LGL graph", ".lgl", remedy=_CONVERT),
    Kind("a GDF graph", ".gdf", rb"(?i)\s*nodedef>", _CONVERT),
    Kind("a Netdraw VNA file", ".vna", rb"(?i)\s*\*(node|tie) (data|properties)", _CONVERT),
    Kind("a Tulip graph", ".tlp", rb'\s*\(tlp "', _CONVERT),
    Kind("a Ligra adjacency graph", "", rb"(Weighted)?AdjacencyGraph\n", _CONVERT),
    Kind("a SteinLib STP file", "", rb"(?i)33D32945|SECTION Graph\s+Nodes", _CONVERT),
    Kind("a GFA assembly graph", ".gfa", rb"H\tVN:Z:", _CONVERT),
    Kind(
        "a TSPLIB problem",
        ".tsp .atsp .hcp .vrp",
        rb"\s*(?:(?:NAME|TYPE|COMMENT) *:.*\n)+DIMENSION *:",
    ),
    Kind("an MPS linear program", ".mps", rb"(?:\s|\*.*\n)*NAME\b.*\n(?:.*\n){0,4}ROWS *\n"),
    Kind(
        "an LP linear program",
        ".lp",
        rb"(?is)(?:\s|\\[^\n]*\n)*(minimize|maximize)\s.*\n *(subject to|s\.t\.|st)\s",
    ),
    Kind("an Octave text file", "", rb"# Created by Octave", "save it with -v7"),
    Kind("a Git LFS pointer", "", rb"version https://git-lfs", "git lfs pull fetches the file"),
    Kind("an RDF Turtle file", ".ttl", rb"(?:\s|#.*\n)*@(prefix|base) ", _CONVERT),
    Kind("a YAML document", ".yaml .yml", rb"%YAML |--- *\n\w+:"),
    Kind("an HTML page", ".html .htm", rb"(?i)" + _XML_COMMENTS + rb"<(!doctype html|html[\s>])"),
    Kind("an SVG image", ".svg", _XML_COMMENTS + rb"<(!DOCTYPE svg|svg\s)"),
    Kind(
        "XML other than GraphML and GEXF",
        ".xml .xgmml .gxl",
        rb'(?s)\s*<(\?xml\s|!--|!DOCTYPE\s|[\w:]+\s+[\w:]+="|(\w+)>.*</\w+>)',
    ),
    Kind(
        "a JSON array",
        "",
        rb'\s*\[\s*(\[[^\]]*\]\s*[,\]]|\{\s*")',
        'a graph is an object with "nodes" and "links"',
    ),
)


def by_magic(magic: bytes) -> Kind | None:
    return next((kind for marks, kind in _BY_MAGIC.items() if magic.startswith(marks)), None)


def of_archive(data: bytes) -> Kind | None:
    """None for a zip file that has NumPy's arrays, or that cannot be listed."""
    import zipfile

    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except Exception:
        return None
    if any(name.endswith(".npy") for name in names):
        return None
    found = (kind for end, kind in _BY_MEMBER.items() if any(name.endswith(end) for name in names))
    return next(found, Kind("a ZIP archive", remedy=_UNPACK))


def by_text(start: Start) -> Kind | None:
    if start.is_numeric and b"\0" not in start.text:
        return None
    signed = (kind for kind in _KINDS if kind.signature and re.match(kind.signature, start.text))
    return next(signed, None)


def by_suffix(start: Start) -> Kind | None:
    """Rows of numbers overrule the suffix of a kind that starts with words."""
    named = (kind for kind in _KINDS if start.suffix in kind.suffixes.split())
    return next((kind for kind in named if not (kind.signature and start.is_numeric)), None)
