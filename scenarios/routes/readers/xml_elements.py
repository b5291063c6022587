"""XML in one pass. Expat, unlike the libraries above it, tells each element's line."""

from collections.abc import Sequence
from typing import Protocol
from xml.parsers import expat

from simcore.errors import InputError


class Listener(Protocol):
    def begin(self, tag: str, attributes: dict[str, str], line: int) -> None: ...

    def end(self, tag: str, within: str, text: str, line: int) -> None: ...


def parse_xml(text: str, name: str, listeners: Sequence[Listener]) -> None:
    parser, start = expat.ParserCreate(), len(text) - len(text.lstrip())
    first_line = text.count("\n", 0, start)
    open_tags, pieces = [""], list[str]()

    def line() -> int:
        return first_line + parser.CurrentLineNumber

    def begin(tag: str, attributes: dict[str, str]) -> None:
        open_tags.append(tag.rpartition(":")[2])
        pieces.clear()
        for listener in listeners:
            listener.begin(open_tags[-1], attributes, line())

    def end(_: str) -> None:
        tag, content = open_tags.pop(), " ".join("".join(pieces).split())
        pieces.clear()
        for listener in listeners:
            listener.end(tag, open_tags[-1], content, line())

    def refuse_entity(*_: object) -> None:
        raise InputError(f"{name}: line {line()}: XML entities are not read. Remove it.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = begin, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = pieces.append, refuse_entity
    try:
        parser.Parse(text[start:], True)
    except expat.ExpatError as error:
        raise InputError(
            f"{name}: line {line()}: this is not valid XML "
            f"({expat.ErrorString(error.code)}). Export it again."
        ) from None
