"""The warnings and failures of many cases, told once for each kind."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from railload.results.records import Case
from scenarios.schema.sweep import VARIANT

_MOST_KINDS = 40
_FIGURE = re.compile(r"-?\d[\d.,]*(?:e[-+]?\d+)?(?: h\b| min\b)?")
_DURATION = re.compile(r"\b[Ff]or (\d[\d,]*(?:\.\d+)?) (h|min)\b")
_IDLE_KEY = re.compile(r"(\w+\.[\w.]+) has no effect")


@dataclass
class _Kind:
    quoted_case: int  # the first, or of a warning that says how long, the longest
    text: str
    last_case: int = -1
    cases: int = 0
    varies: bool = False
    is_inherited: bool = True  # about an idle key that no case's own variant gives


class CaseWarnings:
    """Warnings that differ only in their figures are of one kind."""

    def __init__(self, variants: Mapping[str, Mapping[str, Any]] | None = None) -> None:
        self._variants = variants or {}
        self.cases = self.failed = 0
        self.first_error = ""
        self._kinds: dict[tuple[bool, str], _Kind] = {}
        self._has_more = False

    def add(self, case: Case) -> None:
        if case.error:
            self.failed += 1
            self.first_error = self.first_error or case.error
        own_keys = self._variants.get(case.varied.get(VARIANT, ""), {})
        for text in [case.error] if case.error else case.summary.get("warnings", ()):
            self._count(bool(case.error), text, own_keys)
        self.cases += 1

    def warnings(self) -> list[str]:
        """Failures come first. A key that serves some of the cases is no slip in the others."""
        ordered = sorted(self._kinds.items(), key=lambda entry: not entry[0][0])
        lines = [
            self._line(failed, kind)
            for (failed, _), kind in ordered
            if failed or not kind.is_inherited or kind.cases == self.cases - self.failed
        ]
        return lines + ["There are more kinds of warning, which each case lists."] * self._has_more

    def _count(self, failed: bool, text: str, own_keys: Mapping[str, Any]) -> None:
        name = failed, _without_figures(text)
        if name not in self._kinds:
            if sum(other == failed for other, _ in self._kinds) == _MOST_KINDS:
                self._has_more = True
                return
            self._kinds[name] = _Kind(self.cases, text)
        kind = self._kinds[name]
        kind.cases += kind.last_case != self.cases
        kind.last_case = self.cases
        kind.varies |= text != kind.text
        if not failed and _minutes(text) > _minutes(kind.text):
            kind.quoted_case, kind.text = self.cases, text
        idle = _IDLE_KEY.match(text)
        if not idle or any(key.startswith(idle[1]) or idle[1].startswith(key) for key in own_keys):
            kind.is_inherited = False

    def _line(self, failed: bool, kind: _Kind) -> str:
        if kind.cases == self.cases - self.failed and not kind.varies and not failed:
            return kind.text
        verb = " failed" * failed
        if kind.cases == 1:
            return f"Case {kind.quoted_case}{verb}: {kind.text}"
        share = f"{kind.cases:,} of {self.cases:,} cases"
        which = "the longest in" if not failed and _minutes(kind.text) else "such as"
        return f"{share}{verb}, {which} case {kind.quoted_case}: {kind.text}"


@lru_cache(256)
def _minutes(text: str) -> float:
    found = _DURATION.search(text)
    return float(found[1].replace(",", "")) * (60 if found[2] == "h" else 1) if found else 0.0


@lru_cache(256)
def _without_figures(text: str) -> str:
    return _FIGURE.sub("", text)
