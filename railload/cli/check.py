"""`railload check`."""

from railload.cli.options import AsJson, ScenarioArgument, Settings, overrides
from railload.cli.printing import print_blocks, print_json, print_table, print_warnings, working


def check(scenario: ScenarioArgument, settings: Settings = None, as_json: AsJson = False) -> None:
    """Read a scenario and its files, and show what a run would use.

    With a unit's data sheet it also runs the journey, to show where in the table the unit works.
    """
    from scenarios.loading import load

    loaded = load(scenario, overrides(settings))

    from railload.engine.accounts.equipment import rated_figures
    from railload.engine.accounts.peaks import ABOUT_A_PEAK_ROW
    from railload.engine.plan import make_plan
    from railload.engine.simulation import simulate
    from railload.findings.equipment import data_sheet_tables, rated_table
    from scenarios.builders.units import data_sheets

    with working("Checking"):
        plan = make_plan(loaded)
        ran = simulate(plan, lambda rows: None).summary if data_sheets(loaded) else {}
    rated, found = rated_figures(plan), ran.get("warnings", plan.warnings)
    warnings = [text for text in found if not text.startswith(ABOUT_A_PEAK_ROW)]  # none is shown
    journey, simulation = plan.journey, loaded.simulation
    stations = [source.name for source in plan.climate.sources]
    start, end = journey.clock(0), journey.clock(journey.duration_s)
    if as_json:
        print_json(
            {
                "start": start,
                "end": end,
                "distance_km": journey.distance_m / 1000,
                "weather": stations,
                "scenario": loaded.model_dump(mode="json", exclude_none=True),
                **({"rated": rated} if rated else {}),
                **{key: ran[key] for key in ran if key.endswith(("data_sheets", "_table_h"))},
                "warnings": warnings,
            }
        )
    else:
        steps = f"steps of {simulation.resolved_step_s:g} s, rows of {simulation.output_step_s:g} s"
        span = f"{start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M}"
        lines = [
            ("Journey", f"{span}, {journey.distance_m / 1000:,.0f} km"),
            ("Weather", "\n".join(stations)),
            ("Body", ", ".join(plan.built.panel_names)),
            ("Plant", f"{'equipment' if loaded.equipment else 'ideal'}, {loaded.hvac.mode}"),
            ("Method", f"{simulation.conduction}, {steps}"),
        ]
        print_table(loaded.title or scenario, (), lines, text_columns=2)
        print_blocks([rated_table(rated), *data_sheet_tables(ran)] if rated else ())
        print("The scenario is ready to run.")
    print_warnings(warnings)
