"""A run with a log: its start, and the measured columns beside its own."""

from dataclasses import replace

import numpy as np

from railload.engine.plan import FIRST_MINUTE, Plan
from railload.results.records import SURFACE_QUANTITIES, Rows
from simcore.arrays import Array
from simcore.cabin import records
from simcore.cabin.records import State
from simcore.psychrometrics import humidity_at
from weather.tables.intervals import means_between

MEASURED = "measured_"
_INNER = "_inner_temp_c"
_COOLING = ("cooling_total_w", "cooling_sensible_w")
_TOO_EARLY_S = 300.0


def starts_as_logged(plan: Plan) -> bool:
    """Whether the scenario leaves the start open, and the log tells the temperature then."""
    simulation, run = plan.scenario.simulation, plan.log
    if run is None or simulation.start is not None or simulation.start_temp_c is not None:
        return False
    known = np.flatnonzero(~np.isnan(run.log.columns.get("cabin_temp_c", np.empty(0))))
    return len(known) > 0 and run.edges_s[known[0]] <= max(run.log.usual_step_s, _TOO_EARLY_S)


def logged_state(plan: Plan) -> State:
    """As if the cabin had long been at its first logged temperature."""
    assert plan.log is not None
    log, around = plan.log.log, plan.surroundings(FIRST_MINUTE)
    first = {
        name: float(log.at(name, np.array(plan.journey.start_utc_s)))
        for name in ("cabin_temp_c", "cabin_rh_pct", "co2_ppm")
        if name in log.columns
    }
    duty = plan.log.imposed_on(plan.usage.duty(around.edges_s), around.edges_s)
    duty.logged[:, records.LOGGED_HEAT_W] = np.nan
    duty.logged[:, [records.LOGGED_HEATING_C, records.LOGGED_COOLING_C]] = first["cabin_temp_c"]
    held = duty._replace(heating=np.ones(1), cooling=np.ones(1), passengers=np.zeros(1))
    state = replace(plan.car, equipment=None).steady_state(around.exposure, held)
    if "cabin_rh_pct" in first:
        share, pressure_pa = min(first["cabin_rh_pct"] / 100, 1.0), around.exposure.pressure_pa[0]
        state.air[1] = humidity_at(first["cabin_temp_c"], share, pressure_pa)
    state.air[2] = first.get("co2_ppm", state.air[2])
    return state


def simulated(plan: Plan, rows: Rows) -> dict[str, Array]:
    """The columns that the log has too."""
    assert plan.log is not None
    inner_c = rows.surface_values[:, :, SURFACE_QUANTITIES.index("inner_temp_c")].T
    own = dict(zip(rows.columns, rows.values.T, strict=True))
    own |= {name + _INNER: values for name, values in zip(rows.surfaces, inner_c, strict=True)}
    compared = plan.log.compared
    # To follow a sensor's noise the plant heats and cools in turn. One side alone would be biased.
    if plan.log.drive == "temperature" and not plan.car.equipment:
        if "heating_w" not in compared:
            own |= {name: own[name] - own["heating_w"] for name in _COOLING}
        elif not set(_COOLING) & set(compared):
            own["heating_w"] = own["heating_w"] - own["cooling_sensible_w"]
    return {name: own[name] for name in compared if name in own}


def row_edges_s(plan: Plan, rows: Rows) -> Array:
    """From the start of the run."""
    ends_s = rows.time_s - plan.journey.start_utc_s
    return np.append(ends_s[0] - rows["duration_s"][0], ends_s)


def with_measured(plan: Plan, rows: Rows) -> Rows:
    """The log's means stand beside the run's, with NaN where it has none."""
    if (run := plan.log) is None:
        return rows
    names, edges_s = list(simulated(plan, rows)), row_edges_s(plan, rows)
    measured = [means_between(run.edges_s, run.log.columns[name], edges_s) for name in names]
    return replace(
        rows,
        columns=(*rows.columns, *(MEASURED + name for name in names)),
        values=np.column_stack([rows.values, *measured]),
    )
