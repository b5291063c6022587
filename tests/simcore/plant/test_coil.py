"""The coil against hand calculations by PsychroLib, on air that is all fresh or mixed."""

import psychrolib as psy
import pytest
from scipy.optimize import brentq

SEA_LEVEL_PA = 101_325
BYPASS = 0.15


def rated_share(outdoor_c, bulb_c):
    return 1 - 0.009 * (outdoor_c - 35) + 0.03 * (bulb_c - 22)


def wet_coil(temp_c, humidity, total_w, flow_kg_s, pressure_pa=SEA_LEVEL_PA):
    """The textbook way: enthalpy at the apparatus dew point, then the bypass factor."""
    entering = psy.GetMoistAirEnthalpy(temp_c, humidity)
    at_coil = entering - total_w / flow_kg_s / (1 - BYPASS)
    dew_c = brentq(lambda t: psy.GetSatAirEnthalpy(t, pressure_pa) - at_coil, -60, 50)
    left = BYPASS * humidity + (1 - BYPASS) * psy.GetSatHumRatio(dew_c, pressure_pa)
    return psy.GetTDryBulbFromEnthalpyAndHumRatio(entering - total_w / flow_kg_s, left), left


def flat_out(box, day, capacity_kw, share=0.0, passengers=118, **cooling):
    """The last row of a unit that cannot reach its set point."""
    plant = {"supply_air_m3_h": 6000, "recirculated_share": share}
    _, rows = box(
        day,
        occupancy={"passengers": passengers},
        hvac={"cooling_setpoint_c": 10, "heating_setpoint_c": None},
        equipment={**plant, "cooling": {"capacity_kw": capacity_kw, **cooling}},
    )
    return rows.iloc[-1]


@pytest.mark.parametrize("elevation_m", [0, 3650])
@pytest.mark.parametrize("share", [0.0, 0.7])
def test_wet_coil(box, share, elevation_m):
    row = flat_out(box, {"max_temp_c": 38, "elevation_m": elevation_m}, 35, share)
    pressure_pa = psy.GetStandardAtmPressure(elevation_m)
    flow_kg_s = 2.0 * pressure_pa / SEA_LEVEL_PA
    outdoor, cabin = psy.GetHumRatioFromRelHum(38, 0.6, pressure_pa), row.cabin_humidity_g_kg / 1000
    humidity = share * cabin + (1 - share) * outdoor
    enthalpy = share * psy.GetMoistAirEnthalpy(row.cabin_temp_c, cabin)
    enthalpy += (1 - share) * psy.GetMoistAirEnthalpy(38, outdoor)
    temp_c = psy.GetTDryBulbFromEnthalpyAndHumRatio(enthalpy, humidity)
    bulb_c = psy.GetTWetBulbFromHumRatio(temp_c, humidity, pressure_pa)
    # Thin air takes the condenser's heat with a greater rise than the 10 K of sea level.
    felt_c = 38 + 10 * (SEA_LEVEL_PA / pressure_pa - 1)
    total_w = 35_000 * rated_share(felt_c, bulb_c)
    leaving_c, left = wet_coil(temp_c, humidity, total_w, flow_kg_s, pressure_pa)

    assert row.cooling_total_w == pytest.approx(total_w, rel=1e-4)
    assert row.supply_temp_c == pytest.approx(leaving_c, abs=0.02)
    assert row.supply_humidity_g_kg == pytest.approx(1000 * left, rel=1e-4)
    assert row.condensate_kg_h == pytest.approx(3600 * flow_kg_s * (humidity - left), rel=1e-3)
    cop = 2.4 * (1 - 0.025 * (felt_c - 35) + 0.022 * (bulb_c - 22))
    assert row.electric_w == pytest.approx(total_w / cop, rel=1e-4)


def test_dry_coil_at_a_fixed_capacity(box):
    day = {"max_temp_c": 40, "relative_humidity_pct": 10}
    row = flat_out(box, day, 30, capacity_per_k_wet_bulb=0)
    humidity = psy.GetHumRatioFromRelHum(40, 0.1, SEA_LEVEL_PA)
    leaving = psy.GetMoistAirEnthalpy(40, humidity) - 30_000 * rated_share(40, 22) / 2.0
    assert row.supply_temp_c == pytest.approx(
        psy.GetTDryBulbFromEnthalpyAndHumRatio(leaving, humidity), abs=1e-3
    )
    assert row.condensate_kg_h == row.cooling_latent_w == 0


@pytest.mark.parametrize("humidity_pct", [3, 20])
def test_dry_coil_has_the_capacity_of_one_that_just_wets(box, humidity_pct):
    row = flat_out(box, {"max_temp_c": 40, "relative_humidity_pct": humidity_pct}, 40)

    def excess_w(dew_c):
        humidity = psy.GetSatHumRatio(dew_c, SEA_LEVEL_PA)
        bulb_c = psy.GetTWetBulbFromHumRatio(40, humidity, SEA_LEVEL_PA)
        return taken_w(dew_c) - 40_000 * rated_share(40, bulb_c)

    def taken_w(dew_c):
        humidity = psy.GetSatHumRatio(dew_c, SEA_LEVEL_PA)
        drop = psy.GetMoistAirEnthalpy(40, humidity) - psy.GetMoistAirEnthalpy(dew_c, humidity)
        return 2.0 * (1 - BYPASS) * drop

    assert row.condensate_kg_h == 0
    assert row.cooling_total_w == pytest.approx(taken_w(brentq(excess_w, 0, 35)), rel=1e-4)


def test_coil_below_zero_saturates_over_ice(box):
    _, rows = box(
        vehicle={"leakage.at_rest_m3_h": 30},
        hvac={"cooling_setpoint_c": -18, "heating_setpoint_c": None},
        equipment={
            "supply_air_m3_h": 6000,
            "cooling": {"capacity_kw": 40, "rated_wet_bulb_c": -18, "min_coil_temp_c": -35},
        },
    )
    row = rows.iloc[-1]
    leaving_c, left = wet_coil(-18, row.cabin_humidity_g_kg / 1000, row.cooling_total_w, 2.0)
    assert row.cabin_temp_c == pytest.approx(-18)
    assert row.supply_temp_c == pytest.approx(leaving_c, abs=0.01)
    assert row.supply_humidity_g_kg == pytest.approx(1000 * left, rel=1e-3)
    leaked = psy.GetHumRatioFromRelHum(35, 0.6, SEA_LEVEL_PA) - row.cabin_humidity_g_kg / 1000
    assert row.condensate_kg_h == pytest.approx(36 * leaked, rel=1e-4)


def test_coil_stops_at_its_lowest_temperature(box):
    row = flat_out(box, {}, 500, bypass_factor=0, min_coil_temp_c=6)
    assert (row.supply_temp_c, row.supply_rh_pct) == pytest.approx((6, 100), abs=1e-3)
    assert row.cooling_total_w == pytest.approx(row.cooling_capacity_w)


def test_cycling_unit_gives_the_share_of_its_full_output_that_the_load_needs(box):
    plant = {"supply_air_m3_h": 6000, "recirculated_share": 0}
    _, rows = box(equipment={**plant, "cooling": {"capacity_kw": 90, "stages": 1}})
    humidity = psy.GetHumRatioFromRelHum(35, 0.6, SEA_LEVEL_PA)
    full_w = 90_000 * rated_share(35, psy.GetTWetBulbFromHumRatio(35, humidity, SEA_LEVEL_PA))
    duty = rows.cooling_total_w.iloc[-1] / full_w
    left = wet_coil(35, humidity, full_w, 2.0)[1]
    assert 0.2 < duty < 0.8
    assert rows.condensate_kg_h.iloc[-1] == pytest.approx(duty * 7200 * (humidity - left), rel=1e-3)


def test_two_units_are_one_of_twice_the_size_and_stages_dry_less(box):
    def humidity(**cooling):
        plant = {"supply_air_m3_h": 9000, "recirculated_share": 0.9, "cooling": cooling}
        return box(occupancy={"passengers": 60}, equipment=plant)[1].cabin_rh_pct.iloc[-1]

    on_off = humidity(capacity_kw=58, stages=1)
    assert humidity(capacity_kw=29, units=2, stages=1) == pytest.approx(on_off)
    assert on_off + 2 < humidity(capacity_kw=58, stages=2) < humidity(capacity_kw=58) - 2
