"""The elements of a VTK XML file. Appended data need not be XML, so it is kept apart."""

import dataclasses
import re
from collections.abc import Iterator
from xml.parsers import expat

import numpy as np

from partita._arrays import Array
from partita._errors import FormatError
from partita._memory import require
from partita.mesh._file import MeshFile

_APPENDED = re.compile(rb"(<AppendedData\b[^<>]*>)\s*_?")
_DEEPEST = 100
_ELEMENT_BYTES = 600
_CUT_SHORT = {
    expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS],
    expat.errors.codes[expat.errors.XML_ERROR_UNCLOSED_TOKEN],
}


@dataclasses.dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = dataclasses.field(default_factory=list)
    texts: list[str] = dataclasses.field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def child(self, tag: str) -> "Element":
        """The first with this tag, or an empty one."""
        return next(iter(self.all(tag)), Element(tag, {}, self.line))

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()


class Document:
    def __init__(self, file: MeshFile) -> None:
        self.file = file
        self.appended = memoryview(b"")
        if found := _APPENDED.search(file.data):
            self.appended = memoryview(file.data)[found.end() :]
            markup = file.data[: found.end(1)] + b"</AppendedData></VTKFile>"
        else:
            markup = file.text
        require(4 * len(markup) + _ELEMENT_BYTES * markup.count(b"<"), f"reading {file.name}")
        self.root = self._parsed(markup.decode("utf-8-sig", "replace"))
        if self.root.tag != "VTKFile":
            raise self.error(f"expected <VTKFile>, but found <{self.root.tag[:40]}>", self.root)

    def error(self, cause: str, element: Element) -> FormatError:
        return FormatError(cause, self.file.name, element.line)

    def count(self, element: Element, name: str, default: str = "") -> int:
        text = element.attributes.get(name, "").strip() or default
        if not re.fullmatch(r"[0-9]{1,15}", text):
            raise self.error(f"<{element.tag}> needs a count as {name}, not {text[:40]!r}", element)
        return int(text)

    def numbers(self, element: Element, name: str, default: Array) -> Array:
        """As many as `default` has, and of its type."""
        if name not in element.attributes:
            return default
        try:
            values = np.array(element.attributes[name].split(), default.dtype)
        except (ValueError, OverflowError):
            values = np.zeros(0)
        if len(values) != default.size:
            raise self.error(f"{name} must be {default.size} numbers", element)
        return values

    def _parsed(self, markup: str) -> Element:
        parser = expat.ParserCreate()
        parser.buffer_text, parser.buffer_size = True, 1 << 16
        path = [Element("", {}, 1)]
        # XML allows no blank lines above its declaration.
        body = markup.lstrip()
        above = markup.count("\n", 0, len(markup) - len(body))

        def error(cause: str) -> FormatError:
            return FormatError(cause, self.file.name, above + parser.CurrentLineNumber)

        def start(tag: str, attributes: dict[str, str]) -> None:
            if len(path) > _DEEPEST:
                raise error("the XML elements are nested too deeply")
            path.append(Element(tag, attributes, above + parser.CurrentLineNumber))
            path[-2].children.append(path[-1])

        def refuse_entity(*_: object) -> None:
            raise error("it declares XML entities or attributes, which VTK files do not have")

        parser.StartElementHandler = start
        parser.EndElementHandler = lambda _: path.pop()
        parser.CharacterDataHandler = lambda text: path[-1].texts.append(text)
        parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_entity
        try:
            parser.Parse(body, True)
        except expat.ExpatError as fault:
            if fault.code in _CUT_SHORT:
                raise error("the file ends before </VTKFile>; it may be cut short") from None
            raise error(f"this is not valid XML: {expat.ErrorString(fault.code)}") from None
        return path[0].children[0]
