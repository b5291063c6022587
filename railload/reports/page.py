"""What a report is made of. The template lays it out, and escapes all text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from railload.findings.blocks import Finding, Table, Tile
from railload.plots.style import WIDTH_IN


@dataclass(frozen=True)
class Chart:
    name: str  # of its file
    caption: str
    panels: Sequence[Callable[..., Axes]]  # each is given `ax`
    height_in: float = 3.4
    side_by_side: bool = False  # with the last one's legend; or else stacked, on one x axis

    def figure(self) -> Figure:
        figure = Figure((WIDTH_IN, self.height_in), layout="constrained")
        shape = (1, len(self.panels)) if self.side_by_side else (len(self.panels), 1)
        axes = figure.subplots(*shape, squeeze=False).ravel()
        for ax, draw in zip(axes, self.panels, strict=True):
            draw(ax=ax)
        for ax in axes[:-1]:
            if self.side_by_side:
                ax.get_legend().remove()
            else:
                ax.set_xlabel("")
                ax.tick_params(labelbottom=False)
        figure.align_ylabels(axes)
        return figure


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[str | Table | Chart]


@dataclass(frozen=True)
class Page:
    kind: str
    subtitle: str
    tiles: Sequence[Tile]
    findings: Sequence[Finding]
    warnings: Sequence[str]
    sections: Sequence[Section]
    tables: Sequence[Table] = ()  # of the verdict
