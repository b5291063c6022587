from pathlib import Path

import numpy as np
import pandas as pd
import psychrolib
import pytest

import railload

psychrolib.SetUnitSystem(psychrolib.SI)

CAR = """
[constructions.side]
inside_film_w_m2k = 8
layers = [
  { material = "steel", thickness_mm = 2 },
  { material = "light_glass_wool", thickness_mm = 72 },
  { material = "wood", thickness_mm = 28 },
]

[vehicle]
volume_m3 = 10
outside_film = 16
surfaces.body = { facing = "up", area_m2 = 90, construction = "side", emissivity = 0 }
windows.glass = { facing = "left", area_m2 = 10, u_w_m2k = 3, g_value = 0.7, emissivity = 0 }

[route.parked]
latitude_deg = 50
longitude_deg = 0
start = 2026-01-01T00:00:00Z
hours = 120

[hvac]
heating_setpoint_c = 20
cooling_setpoint_c = 20
"""
U = 1 / (1 / 16 + 0.002 / 50 + 2 + 0.2 + 1 / 8)
HOURS = np.arange(-48, 121, 1 / 12)


@pytest.fixture
def envelope(cli):
    Path("car.toml").write_text(CAR)
    return lambda *options: cli("envelope", "car.toml", *options)


def journey(outside_c, overrides):
    time = pd.Timestamp("2026-01-01", tz="UTC") + pd.to_timedelta(np.round(60 * HOURS), "min")
    weather = pd.DataFrame({"time": time, "temp_air": outside_c, "relative_humidity": 50, "ghi": 0})
    return railload.run(railload.load("car.toml", {"weather.files": [weather], **overrides}))


def test_k_against_speed_by_hand(envelope):
    leakage = "vehicle.leakage={at_rest_m3_h=50, at_speed_m3_h=400, speed_kmh=200, exponent=2}"
    options = "--set", "vehicle.outside_film=tb1951", "--set", leakage, "--speed-kmh", "100,0"
    found = envelope(*options, "--json").json
    assert found["k_w_m2k"] == pytest.approx(0.9 * U + 0.1 * 3)
    assert found["parts"]["glass"]["share_pct"] == pytest.approx(30 / (0.9 * U + 0.3))
    for row, film, air_m3_h in zip(
        found["speeds"], (9, 9 + 3.5 * 100**0.66), (50, 150), strict=True
    ):
        body, glass = (1 / (1 / u - 1 / 16 + 1 / film) for u in (U, 3))
        k = 0.9 * body + 0.1 * glass
        assert row["parts_k_w_m2k"] == pytest.approx({"body": body, "glass": glass})
        assert row["k_w_m2k"] == pytest.approx(k)
        assert row["k_with_leakage_w_m2k"] == pytest.approx(k + air_m3_h / 3000 * 1006 / 100)
        assert 0.4 * film < row["flat_plate_film_w_m2k"] < 0.8 * film


def test_limits_are_judged_with_and_without_leakage(cli):
    limits = cli("envelope", "steel-coach", "--json").json["limits"]
    verdicts = {name: (each["met"], each["met_with_leakage"]) for name, each in limits.items()}
    assert verdicts["en13129-2"] == (True, True)
    assert verdicts["en13129-3"] == (True, False)
    assert verdicts["tb1955"] == (False, False)
    own = cli("envelope", "steel-coach", "--limit-w-m2k", 1.5, "--json").json["limits"]
    assert [each["met"] for each in own.values()] == [True]


def test_periodic_response_equals_a_long_run_of_the_time_loop_on_a_sine(envelope):
    def sine(hours):
        return 10 * np.sin(2 * np.pi * hours / 24)

    wave = ",".join(map(str, 5 + sine(np.arange(288) / 12)))
    periodic = envelope("--wave-c", wave, "--json").json["periodic"]
    rows = journey(5 + sine(HOURS), {"simulation.output_step_s": 300}).to_dataframe()[-288:]

    middles_h, body = (np.arange(288) + 0.5) / 12, periodic["surfaces"]["body"]
    swing = sine(middles_h - body["lag_h"])
    expected_w = 90 * U * (-15 + body["decrement"] * swing)
    assert body["lag_h"] > 2
    assert rows["conduction_w"].to_numpy() == pytest.approx(
        expected_w, abs=1e-3 * np.ptp(expected_w) / 2
    )
    face_c = 20 - 15 * U / 8 + swing / body["damping"]
    assert rows["body_inner_temp_c"].to_numpy() == pytest.approx(face_c, abs=1e-3)

    instants_w = np.array(periodic["response"]["body_w"])
    through_all_w = (rows["conduction_w"] + rows["window_conduction_w"]).to_numpy()
    assert through_all_w == pytest.approx((instants_w + np.roll(instants_w, -1)) / 2, rel=1e-3)


def test_heat_stability_falls_from_its_steady_value_as_the_heating_swings(envelope):
    def stability(*options):
        return envelope(*options, "--json").json["periodic"]["surfaces"]["body"]["heat_stability"]

    assert stability("--heating-swing", 0) == pytest.approx(8 / U)
    # Without storage, the face's own admittance is the conductance from it to the outdoor air.
    bare = "constructions.side.layers=[{resistance_m2k_w = 0.9375}]"
    assert stability("--heating-swing", 0.5, "--set", bare) == pytest.approx(1.125 / (0.125 + 0.5))


def test_dew_and_comfort_by_hand(envelope):
    found = envelope("--outside-temp-c", -30, "--inside-rh-pct", 50, "--json").json
    dew_c, parts = psychrolib.GetTDewPointFromRelHum(20, 0.5), found["winter"]["parts"]
    assert parts["body"]["highest_k_for_dew_w_m2k"] == pytest.approx(8 * (17.5 - dew_c) / 50, 1e-3)
    assert parts["body"]["highest_k_for_comfort_w_m2k"] == pytest.approx(8 * 6 / 50)
    glass_c = 20 - 50 * 3 / 10.5
    assert parts["glass"]["coldest_inner_temp_c"] == pytest.approx(glass_c)
    dry_pct = 100 * psychrolib.GetRelHumFromTDewPoint(20, glass_c)
    assert parts["glass"]["dry_below_rh_pct"] == pytest.approx(dry_pct)
    assert [part["meets_dew"] for part in parts.values()] == [True, False]
    assert found["warnings"] == ["Inner faces are below the cabin's dew point of 9.3 °C: glass."]


def test_floor_may_be_only_one_and_a_half_kelvin_below_the_air(envelope):
    found = envelope("--set", "vehicle.surfaces.body.facing=down", "--json").json
    floor = found["winter"]["parts"]["body"]
    assert floor["highest_k_for_comfort_w_m2k"] == pytest.approx(8 * 1.5 / 40)
    assert floor["meets_comfort"] is False
    assert found["snow"]["roofs"] == {}


@pytest.mark.parametrize(("margin_k", "wet_h"), [(-0.3, 0), (0.3, 120)])
def test_journey_warns_when_a_window_is_below_the_dew_point(envelope, margin_k, wet_h):
    glass_c = 20 - 30 * 3 / 10.5
    held_pct = 100 * psychrolib.GetRelHumFromTDewPoint(20, glass_c + margin_k)
    settings = {"hvac.min_relative_humidity_pct": held_pct, "hvac.fresh_air_m3_h": 50}
    summary = journey(-10.0, settings).summary
    assert summary["dew_h"] == pytest.approx(wet_h)
    warned = [text for text in summary["warnings"] if "dew point" in text]
    assert [": glass 120.0 h." in text for text in warned] == [True] * bool(wet_h)


def test_journey_counts_the_hours_of_dew_in_a_daily_wave(envelope):
    # The glass is below a dew point of 12 °C when it is below -8 °C outside: a third of the day.
    held_pct = 100 * psychrolib.GetRelHumFromTDewPoint(20, 12)
    settings = {"hvac.min_relative_humidity_pct": held_pct, "hvac.fresh_air_m3_h": 50}
    summary = journey(-3 + 10 * np.sin(2 * np.pi * HOURS / 24), settings).summary
    assert summary["dew_h"] == pytest.approx(40, rel=0.02)


@pytest.mark.parametrize("foil_m", [0, 100])
def test_condensation_behind_the_skin_by_hand(envelope, foil_m):
    foil = ("--set", f"constructions.side.layers[1].vapour_barrier_m={foil_m}") if foil_m else ()
    side = envelope(*foil, "--json").json["winter"]["constructions"]["side"]
    skin_c = -20 + 40 * U * (1 / 16 + 0.002 / 50)
    assert side["interface_temps_c"][1] == pytest.approx(skin_c)
    inside, skin, outside = (psychrolib.GetSatVapPres(t) for t in (20, skin_c, -20))
    flow = (0.3 * inside - skin) / (0.072 + foil_m + 1.4) - (skin - 0.85 * outside) / 2000
    assert side["condensation"] == [
        {
            "where": "between steel 2 mm and light_glass_wool 72 mm",
            "interfaces": [1, 1],
            "rate_g_m2_day": pytest.approx(2e-10 * flow * 86_400_000),
        }
    ]


def test_condensation_is_not_guessed_for_an_unknown_material(envelope):
    own = "materials.own={conductivity_w_mk=0.04, density_kg_m3=30, specific_heat_j_kgk=900}"
    outcome = envelope("--set", own, "--set", "constructions.side.layers[1].material=own")
    assert "condensation is not assessed" in outcome.out
    assert "Give materials.own.vapour_resistance_factor" in outcome.err


def test_gap_that_is_far_from_its_journey_value_is_warned_of_with_a_remedy(envelope):
    options = "--set", "constructions.side.layers=[{air_gap_mm = 5}]", "--outside-temp-c", -70
    assert "air_gap_temps_c = [-70, 20]" in envelope(*options).err
    remedy = "--set", "constructions.side.air_gap_temps_c=[-70, 20]"
    assert "air_gap_temps_c" not in envelope(*options, *remedy).err


def test_tables_show_every_part_of_the_example(cli):
    outcome = cli("envelope", "framed-coach", "--wave-c", "20,40")
    for words in ("Whole body", "TB/T 1955", "Heat conducted", "air gap 40 mm, as", "of snow"):
        assert words in outcome.out
    assert "judged by the mean temperature on roof," in outcome.err


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (("--speed-kmh", "0,fast"), "--speed-kmh: 'fast' does not fit"),
        (("--speed-kmh", "-5"), "from 0 to 700"),
        (("--speed-kmh", "0:700:1"), "at most 100"),
        (("--wave-c", "1,nan"), "--wave-c"),
        (("--outside-temp-c", 35), "at least 1 K colder"),
        (("--period-h", "nan"), "--period-h"),
        (("--set", "constructions.side.layers[1]={air_gap_mm=0.04}"), "looks like metres"),
        (("--set", "constructions.side.layers[1].air_gap_mm=40"), "exactly one of"),
        (("--set", "constructions.side.layers[1].emissivities=[1,1]"), "only an air gap"),
        (("--set", "constructions.side.layers[1]={air_gap_mm=9,emissivities=0}"), "two numbers"),
    ],
)
def test_bad_input_gets_a_message(envelope, options, complaint):
    outcome = envelope(*options)
    assert (outcome.code, outcome.out) == (2, "")
    assert complaint in outcome.err


def test_constructions_alone_are_sent_to_wall(cli, cases):
    assert "railload wall" in cli("envelope", cases / "walls" / "walls.toml").err


def test_k_and_faces_are_those_of_a_run_in_a_chamber(envelope):
    Path("car.toml").write_text(CAR.replace("inside_film_w_m2k = 8\n", ""))
    end = {"facing": "rear", "area_m2": 8, "construction": "side", "beyond_temp_c": "cabin"}
    coupled = {"vehicle.surfaces.end": end}
    last = journey(-5.0, coupled).to_dataframe().iloc[-1]
    found = railload.envelope("car.toml", overrides=coupled, outside_temp_c=-5)
    assert found.k_w_m2k == pytest.approx(last["heating_w"] / 100 / 25, rel=1e-3)
    assert found.k_w_m2k < 0.98 * (0.9 * U + 0.1 * 3)
    parts = found.summary["winter"]["parts"]
    assert list(parts) == ["body", "glass"]
    for name, part in parts.items():
        assert part["mean_inner_temp_c"] == pytest.approx(last[f"{name}_inner_temp_c"], abs=0.01)


@pytest.mark.parametrize("conduction", ["recursive", "convolution"])
def test_a_journey_and_the_envelope_pass_a_wave_as_the_sections_factors_do(envelope, conduction):
    Path("cut.toml").write_text("""
inside_film_w_m2k = 8
rectangles = [
  { material = "light_glass_wool", x_mm = [0, 300], y_mm = [0, 102] },
  { material = "steel", x_mm = [0, 300], y_mm = [0, 2] },
  { material = "wood", x_mm = [0, 300], y_mm = [74, 102] },
  { material = "oak", x_mm = [0, 80], y_mm = [2, 74] },
]""")
    y = railload.section("cut.toml", step_s=300, terms=2000).y
    gain = y @ np.exp(-2j * np.pi * np.arange(2000) / 288)
    framed = {"vehicle.surfaces.body.section": "cut.toml"}
    steps = {"simulation.conduction": conduction, "simulation.step_s": 300}
    rows = journey(20 + 10 * np.sin(2 * np.pi * HOURS / 24), framed | steps).to_dataframe()
    ends = np.exp(2j * np.pi * np.arange(97, 121) / 24)
    hourly_mean = (1 - np.exp(-2j * np.pi / 24)) / (2j * np.pi / 24)
    expected_w = 900 * (gain * hourly_mean * ends).imag
    assert list(rows["conduction_w"][-24:]) == pytest.approx(
        expected_w, abs=0.002 * 900 * abs(gain)
    )

    wave = railload.envelope("car.toml", overrides=framed).to_dataframe("periodic").iloc[0]
    assert wave.transmittance_w_m2k == pytest.approx(abs(gain), rel=1e-3)
    assert wave.lag_h == pytest.approx(-np.angle(gain) * 12 / np.pi, rel=1e-3)
