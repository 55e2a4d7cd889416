"""Text to tokens, one at a time, because what stands in square brackets depends on what stands before them."""

from __future__ import annotations

import re

from calcgraph.diagnostics import TextError
from calcgraph.syntax.tree import Span

KEYWORDS = frozenset({"and", "or", "not", "over", "pi", "π"})
QUOTES = "\"'“”"
SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_OTHER_SPELLINGS = {
    "**": "^",
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∗": "*",
    "÷": "/",
    "∕": "/",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "π": "pi",
}
_SIGNS = [*"+-*/^()[],<>=", "<=", ">=", "==", "!="]
_KINDS = {word: word for word in (*_SIGNS, *KEYWORDS)} | _OTHER_SPELLINGS

# Nearly anything outside ASCII is taken into a name here, and held against Unicode's rule afterwards.
_LETTER = rf"[^\x00-@\[-^`{{-\x7f\s{SUPERSCRIPT_DIGITS}⁺⁻“”×·⋅∗÷∕−–≤≥≠]"
_WORD = rf"{_LETTER}[A-Za-z0-9_]*+(?:{_LETTER}[A-Za-z0-9_]*+)*+"
NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][-+−–]?[0-9]++)?"
_TEXT = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|[“”](?:[^“”"\\]|\\.)*+[“”"]"""
_match_token = re.compile(
    rf"""\s*+(?:
        (?P<name>{_WORD}(?:\.{_WORD})*+)
      | (?P<number>{NUMBER})
      | (?P<text>{_TEXT})
      | (?P<superscript>[⁺⁻]?[{SUPERSCRIPT_DIGITS}]++)
      | (?P<other>\*\*|[<>=!]=|<>|=[<>]|&&|\|\||.)
      | (?P<end>)
    )""",
    re.VERBOSE | re.DOTALL,
).match
_match_label = re.compile(r"[^,=\[\]]*").match
_ESCAPE = re.compile(rf"\\([\\{QUOTES}])")


class Lexer:
    """The current token. Its `kind` is a sign or keyword in its plain spelling, or a group of the pattern above."""

    __slots__ = ("end", "kind", "previous_end", "start", "text", "word")

    kind: str
    word: str
    start: int
    previous_end: int

    def __init__(self, text: str) -> None:
        self.text = text
        self.end = 0
        self.advance()

    def advance(self) -> None:
        self.previous_end = self.end
        found = _match_token(self.text, self.end)
        assert found and found.lastgroup  # the pattern matches everywhere
        group = found.lastgroup
        self.word = word = found[group]
        self.start, self.end = found.span(group)
        self.kind = _KINDS.get(word, group)

    def resume(self, position: int) -> None:
        self.end = position
        self.advance()

    @property
    def span(self) -> Span:
        return (self.start, self.end)

    def take_text(self) -> str:
        value = _ESCAPE.sub(r"\1", self.word[1:-1])
        self.advance()
        return value

    def take_label(self) -> tuple[str, Span]:
        """The quoted or bare label that starts at the current token."""
        start = self.start
        if self.kind == "text":
            return self.take_text(), (start, self.previous_end)
        if self.kind == "other" and self.word in QUOTES:
            raise unclosed_quote(self.span)
        found = _match_label(self.text, start)
        label = found[0].rstrip() if found else ""
        if not label:
            hint = "write labels as in x[TSP] or x[F1, normal]"
            raise TextError("a label is missing here", hint, (min(start, len(self.text) - 1), self.end))
        self.resume(start + len(label))
        return label, (start, self.previous_end)


def unclosed_quote(span: Span) -> TextError:
    return TextError("this quotation mark is never closed", 'text is written as "normal"', span)


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def is_dotted_name(text: str) -> bool:
    token = Lexer(text)
    return token.kind == "name" and token.word == text and all(part.isidentifier() for part in text.split("."))


def is_name(text: str) -> bool:
    """Whether a node may be called this."""
    return text.isidentifier() and text not in KEYWORDS and (text.isascii() or is_dotted_name(text))
