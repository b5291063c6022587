"""A model as the text of an IDF file."""

from collections.abc import Iterator
from datetime import timedelta

from benchmarks.validation.inputs import epw_site
from benchmarks.validation.peer.fabric import fabric
from benchmarks.validation.peer.model import Model, entry
from scenarios.builders.films import Films

# Result columns, and what EnergyPlus calls them.
VARIABLES = {
    "heating_w": "CAR:Zone Air System Sensible Heating Rate",
    "cooling_sensible_w": "CAR:Zone Air System Sensible Cooling Rate",
    "cooling_latent_w": "IDEAL:Zone Ideal Loads Zone Latent Cooling Rate",
    "cabin_temp_c": "CAR:Zone Mean Air Temperature",
}


def idf_text(model: Model) -> str:
    return "\n".join([*_settings(model), *fabric(model), *_gains(model), *_plant(model), ""])


def _settings(model: Model) -> Iterator[str]:
    parked = model.scenario.route.parked
    assert parked is not None
    first, last = parked.start, parked.start + timedelta(hours=parked.hours - 1)
    yield entry("Timestep", 3600 // model.step_s)
    yield entry("Building", "car", 0, "Country", 0.04, 0.004, "FullExterior", 25, 6)
    yield entry("SimulationControl", "No", "No", "No", "No", "Yes")
    yield entry(
        "RunPeriod", "run", first.month, first.day, "", last.month, last.day, "", "", *["No"] * 5
    )
    # By default EnergyPlus holds the sun's path for 20 days.
    yield entry("ShadowCalculation", "PolygonClipping", "Periodic", 1)
    yield entry("Site:HeightVariation", 0.14, 270, 0)
    yield entry("GlobalGeometryRules", "UpperLeftCorner", "Counterclockwise", "World")
    yield entry("Zone", "car")
    frequency = "Hourly" if model.scenario.simulation.output_step_s == 3600 else "Timestep"
    for variable in (*VARIABLES.values(), *model.variables):
        yield entry("Output:Variable", *variable.split(":"), frequency)


def _gains(model: Model) -> Iterator[str]:
    vehicle, people, hvac = model.scenario.vehicle, model.scenario.occupancy, model.scenario.hvac
    yield entry("Schedule:Constant", "always", "", 1)
    radiates = Films(model.scenario, vehicle).walls_radiate
    sources = {
        "appliances": (vehicle.appliances_w, 0, vehicle.appliances_radiant_share * radiates),
        "sensible": (
            people.passengers * (people.sensible_w or 0),
            0,
            people.radiant_share * radiates,
        ),
        "latent": (people.passengers * (people.latent_w or 0), 1, 0),
    }
    for name, (heat_w, *shares) in sources.items():
        if heat_w:
            level = ("EquipmentLevel", heat_w, "", "")
            yield entry("OtherEquipment", name, "None", "car", "always", *level, *shares)

    assert isinstance(hvac.fresh_air_m3_h, int | float)
    if air_kg_s := 1.2 * (hvac.fresh_air_m3_h + vehicle.leakage.at_rest_m3_h) / 3600:
        # EnergyPlus's standard air is dry, at 20 °C and the standard pressure of the site's height.
        pressure_pa = 101_325 * (1 - 2.25577e-5 * epw_site(model.weather).elevation_m) ** 5.2559
        flow = ("Flow/Zone", air_kg_s / (pressure_pa / (287 * 293.15)), "", "", "", 1, 0, 0, 0)
        yield entry("ZoneInfiltration:DesignFlowRate", "air", "car", "always", *flow, "Standard")


def _plant(model: Model) -> Iterator[str]:
    hvac = model.scenario.hvac
    if hvac.heating_setpoint_c is None:
        return
    yield entry("Schedule:Constant", "dual", "", 4)
    yield entry("Schedule:Constant", "heat", "", hvac.heating_setpoint_c)
    yield entry("Schedule:Constant", "cool", "", hvac.cooling_setpoint_c)
    yield entry("ThermostatSetpoint:DualSetpoint", "band", "heat", "cool")
    yield entry(
        "ZoneControl:Thermostat", "stat", "car", "dual", "ThermostatSetpoint:DualSetpoint", "band"
    )
    yield entry("ZoneHVAC:EquipmentConnections", "car", "plant", "supply", "", "node", "return")
    ideal = "ZoneHVAC:IdealLoadsAirSystem"
    yield entry("ZoneHVAC:EquipmentList", "plant", "SequentialLoad", ideal, "ideal", 1, 1)
    drying = "None"
    if hvac.max_relative_humidity_pct:
        drying = "Humidistat"
        yield entry("Schedule:Constant", "driest", "", 0)
        yield entry("Schedule:Constant", "wettest", "", hvac.max_relative_humidity_pct)
        yield entry("ZoneControl:Humidistat", "humidistat", "car", "driest", "wettest")
    # Supply air this mild stays above its dew point, so it dries the cabin only when asked to.
    assert isinstance(hvac.cooling_setpoint_c, int | float)
    supply = (50, hvac.cooling_setpoint_c - 4, 0.0156, 0.001)
    limits = ("NoLimit", "", "", "NoLimit", "", "", "", "")
    yield entry(ideal, "ideal", "", "supply", "", "", *supply, *limits, drying, "", "None")
