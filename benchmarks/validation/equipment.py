"""The validation page's section on real equipment."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import energyplus
from benchmarks.markdown import table
from benchmarks.validation.checks import Check, percent_off
from benchmarks.validation.equipment_cases import bestest
from benchmarks.validation.equipment_years import FIGURES, Year, dx_year, heat_pump_year
from benchmarks.validation.inputs import CHICAGO
from benchmarks.validation.loads import our_rows
from benchmarks.validation.peer.runs import Peer

_TAMPA = "USA_FL_Tampa.Intl.AP.722110_TMY3.epw"
_LIMIT_PCT = 5.0
_LABELS = {
    "electric_w": "all electricity",
    "cooling_electric_w": "compressor",
    "cooling_total_w": "cooling at the coil",
    "cooling_latent_w": "of that, latent",
    "heat_pump_electric_w": "heat pump's electricity",
    "defrost_w": "of that, to defrost",
    "heater_electric_w": "heater",
}
_SECTION = """## Equipment

**HVAC BESTEST.** Six space-cooling cases of ASHRAE 140, against their analytical solution, which
was seen at second hand. The unit comes from its published table and one sensible capacity, and
nothing is adjusted. Allowed are 2 % on electricity and coil, and 3 % on humidity.

{bestest}

**Years beside EnergyPlus.** The box with 60 people and 1,200 m³/h of fresh air has three on-off
units, a cycling loss, and a fan that always runs. EnergyPlus has a packaged terminal heat pump on
curves, and railload a table of the same curves. The coil is that of HVAC BESTEST, and the heat pump
is invented. Both programs take their defrosting from DOE-2, so this checks its use and not the
model itself. Allowed are {limit:g} % on all electricity.

{years}
"""


def equipment_section(peer: Peer) -> tuple[str, list[Check]]:
    """Markdown, and the comparisons in it that have a tolerance."""
    chicago, tampa = energyplus.weather_file(CHICAGO), energyplus.weather_file(_TAMPA)
    published, checks, rows = bestest(), [], []
    with TemporaryDirectory() as name:
        folder = Path(name)
        years = {
            "DX coil, Chicago": (chicago, dx_year(chicago, folder)),
            "DX coil, Tampa": (tampa, dx_year(tampa, folder)),
            "heat pump, defrost on demand": (chicago, heat_pump_year(chicago, folder)),
            "heat pump, timed defrost": (chicago, heat_pump_year(chicago, folder, "timed")),
        }
        for case, (weather, year) in years.items():
            for column, (ours, theirs) in _energies_kwh(peer, weather, year).items():
                off = percent_off(ours, theirs)
                rows.append(
                    (case, _LABELS[column], f"{ours:,.0f}", f"{theirs:,.0f}", f"{off:+.1f} %")
                )
                if column == "electric_w":
                    checks.append(Check(case, _LABELS[column], off, _LIMIT_PCT, "%"))
    text = _SECTION.format(
        bestest=_bestest_table(published),
        limit=_LIMIT_PCT,
        years=table(("case", "kWh", "railload", "EnergyPlus", "deviation"), rows, text_columns=2),
    )
    return text, [*published, *checks]


def _energies_kwh(peer: Peer, weather: Path, year: Year) -> dict[str, tuple[float, float]]:
    ours, theirs = our_rows(year.scenario), peer.rows_of(year.idf, weather)
    energies = {
        column: (ours[column].sum() / 1000, theirs[list(FIGURES[column])].to_numpy().sum() / 1000)
        for column in _LABELS
    }
    return {column: pair for column, pair in energies.items() if max(pair) > 1}


def _bestest_table(checks: list[Check]) -> str:
    figures = list(dict.fromkeys(check.figure for check in checks))
    cells = {(check.case, check.figure): f"{check.deviation:+.2f} %" for check in checks}
    rows = (
        (case, *(cells.get((case, figure), "") for figure in figures))
        for case in dict.fromkeys(check.case for check in checks)
    )
    return table(("case", *figures), rows)
