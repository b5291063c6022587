"""Results that show themselves: as text at a prompt, and as HTML in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

from railload.findings.blocks import Block, Table, in_sequence
from railload.findings.text import as_text


class Shown(ABC):
    """A dataclass that derives from this needs `repr=False`."""

    @abstractmethod
    def _blocks(self) -> Iterable[Block]:
        """What the command prints, without the warnings."""

    def __repr__(self) -> str:
        return as_text(self._with_warnings())

    def _repr_html_(self) -> str:
        from railload.reports.templates import template

        return template("notebook.html").render(blocks=self._with_warnings())

    def _with_warnings(self) -> list[Table | str]:
        warnings = (f"warning: {text}" for text in getattr(self, "warnings", ()))
        return [*in_sequence(self._blocks()), *warnings]


def blocks_of(result: Shown) -> Iterable[Block]:
    return result._blocks()
