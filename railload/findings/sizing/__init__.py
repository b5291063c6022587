"""What a sizing found. Those of an earlier release lack the criteria, and are shown without."""

from collections.abc import Iterator

from railload.findings.blocks import Block
from railload.findings.sizing import tables, verdict
from railload.findings.sizing.checks import Findings

_WORST_DAYS_SHOWN, _REJECTED_SHOWN = 3, 2


def sizing_blocks(findings: Findings) -> Iterator[Block]:
    """For a terminal, where the end is what stays in view."""
    yield tables.scope_text(findings)
    yield tables.loads(findings)
    for season in findings["worst_days"]:
        yield tables.worst_days(findings, season, _WORST_DAYS_SHOWN)
    yield from tables.design_point(findings)
    yield from tables.preconditioning(findings)
    yield from tables.fresh_air(findings)
    yield from tables.plants(findings, _REJECTED_SHOWN)
    yield from verdict.criteria_tables(findings)
    yield from verdict.sentences(findings)
