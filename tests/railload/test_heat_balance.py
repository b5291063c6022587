"""The heat balance of surfaces, against closed forms and its own invariants."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import railload
from scenarios import bundled

SIGMA, KELVIN = 5.670374419e-8, 273.15
FACINGS = ("up", "down", "left", "right", "front", "rear")
START = "2026-06-21T10:00+00:00"


def steady_weather(air_c, ghi=0.0, sky_c=None):
    """All of the sun is diffuse, so a level face gets just `ghi`."""
    sky_k = KELVIN + (air_c if sky_c is None else sky_c)
    columns = {"temp_air": air_c, "relative_humidity": 20.0, "ghi": ghi, "dni": 0.0, "dhi": ghi}
    columns |= {"wind_speed": 0.0, "ghi_infrared": SIGMA * sky_k**4}
    return pd.DataFrame(
        {"time": pd.date_range("2026-06-21T08:00Z", periods=8, freq="h"), **columns}
    )


def at_rest(vehicle, air_c=-5.0, keys=None, **weather):
    tables = {
        "constructions": {"wall": {"layers": [{"resistance_m2k_w": 0.5}]}},
        "vehicle": vehicle,
        "route": {"parked": {"latitude_deg": 40, "longitude_deg": 0, "start": START, "hours": 2}},
        "weather": {"files": [steady_weather(air_c, **weather)]},
        "hvac": {"heating_setpoint_c": 20, "cooling_setpoint_c": 20},
        "simulation": {"start": "steady"},
    }
    return railload.load(tables, keys or {})


def last_row(scenario):
    result = railload.run(scenario)
    assert result.summary["energy_balance_error"] < 1e-9
    return result.to_dataframe().iloc[-1]


def body(*facings, **keys):
    surfaces = {name: {"facing": name, "area_m2": 10, "construction": "wall"} for name in facings}
    return {"volume_m3": 30, "surfaces": surfaces, **keys}


def chamber_k(vehicle, keys=None):
    bare = {"vehicle.outside_film": 16, "vehicle.appliances_w": 0}
    bare |= {"vehicle.leakage.at_rest_m3_h": 0}
    scenario = at_rest(vehicle, keys=bare | (keys or {}))
    parts = (*scenario.vehicle.surfaces.values(), *scenario.vehicle.windows.values())
    return last_row(scenario)["heating_w"] / 25 / sum(part.area_m2 for part in parts)


# The figures that each preset names as its source.
PRESET_K = {
    "yz25g": 1.151, "sleeper": 1.114, "high-speed": 1.2, "steel-coach": 1.171,
    "wooden-coach": 1.334, "insulated-wagon": 0.523, "double-deck": 1.6, "metro": 2.5, "tram": 3.0,
}  # fmt: skip


@pytest.mark.parametrize("combined", [False, True])
@pytest.mark.parametrize("preset", bundled.presets())
def test_a_chamber_test_gives_each_presets_k(preset, combined):
    found = chamber_k({"preset": preset}, {"simulation.combined_films": combined})
    assert found == pytest.approx(PRESET_K[preset], abs=6e-4)


@settings(max_examples=12)
@given(st.floats(0.8, 4.5), st.floats(0, 20), st.booleans())
def test_a_car_known_by_its_size_has_its_k(k, glass_m2, furnished):
    glass = {"facing": "left", "area_m2": round(glass_m2), "u_w_m2k": 3, "g_value": 0.5}
    car = {"length_m": 20, "width_m": 3, "height_m": 2.5, "k_w_m2k": k, "windows": {"glass": glass}}
    if furnished:
        car["masses"] = {"seats": {"mass_kg": 900, "specific_heat_j_kgk": 1000, "area_m2": 150}}
    scenario = at_rest(car)
    areas = [each.area_m2 for each in scenario.vehicle.surfaces.values()]
    assert sum(areas) + glass["area_m2"] == pytest.approx(2 * (60 + 50 + 7.5))
    assert chamber_k(car) == pytest.approx(k, rel=1e-5)


def test_the_faces_of_a_car_known_by_its_size_are_those_of_a_ventilated_room():
    """Equal faces have nothing to radiate, so all of K passes through their convection."""
    car = {"length_m": 20, "width_m": 3, "height_m": 2.5, "k_w_m2k": 2.5, "outside_film": 16}
    convection = 1.208 + 1.012 * 20**0.604
    found = last_row(at_rest(car))["mean_radiant_temp_c"]
    assert found == pytest.approx(20 - 25 * 2.5 / convection, abs=0.05)


@pytest.mark.parametrize("k", [0.8, 2.0])
def test_a_given_k_takes_the_place_of_a_presets(k):
    assert chamber_k({"preset": "yz25g", "k_w_m2k": k}) == pytest.approx(k, rel=1e-5)


def test_a_preset_takes_any_walls():
    """Its nominal K is no demand of the user's, and so is never refused."""
    for layer in ({"material": "steel", "thickness_mm": 2}, {"resistance_m2k_w": 20}):
        keys = {f"constructions.{name}.layers": [layer] for name in ("roof", "side", "floor")}
        for name in ("roof", "floor", "left", "right", "front", "rear"):
            keys[f"vehicle.surfaces.{name}.frames_u_w_m2k"] = 0
        keys["vehicle.masses.interior"] = {"mass_kg": 1, "specific_heat_j_kgk": 900, "area_m2": 1e5}
        nominal = chamber_k({"preset": "yz25g"}, keys | {"simulation.combined_films": True})
        assert chamber_k({"preset": "yz25g"}, keys) == pytest.approx(nominal, rel=0.03)


def test_thicker_insulation_lowers_a_presets_k_by_what_it_saves():
    saved = 1 / (1 / 16 + 1 / 8.7 + 0.5) - 1 / (1 / 16 + 1 / 8.7 + 1.0)
    thin, thick = (
        chamber_k({"preset": "yz25g"}, {"constructions.roof.layers": [{"resistance_m2k_w": r}]})
        for r in (0.5, 1.0)
    )
    assert thin - thick == pytest.approx(saved * 88 / 297, rel=1e-3)


@pytest.mark.parametrize(
    ("vehicle", "words"),
    [
        ({"preset": "yz25g", "k_w_m2k": 0.3}, "k_w_m2k: the layers and windows alone give K = 0.6"),
        ({"preset": "yz25g", "width_m": 3}, "a preset has its own surfaces"),
        ({"length_m": 20, "width_m": 3, "height_m": 3}, "vehicle.k_w_m2k is missing"),
    ],
)
def test_a_k_or_size_that_cannot_be_is_refused(vehicle, words):
    with pytest.raises(railload.InputError, match=words):
        railload.run(at_rest(vehicle))


@pytest.mark.parametrize(("ghi", "sky_c"), [(800, 20), (0, -10)])
def test_the_skin_radiates_by_its_own_temperature(ghi, sky_c):
    inward = 1 / (0.5 + 1 / 8)

    def gain(skin_c):
        radiated = 0.9 * SIGMA * ((skin_c + KELVIN) ** 4 - (sky_c + KELVIN) ** 4)
        return 0.7 * ghi - radiated - (9 - 4.9) * (skin_c - 30) - inward * (skin_c - 20)

    keys = {"constructions.wall.inside_film_w_m2k": 8}
    row = last_row(at_rest(body("up"), 30, keys, ghi=ghi, sky_c=sky_c))
    assert row["up_heat_flow_w"] == pytest.approx(10 * inward * (brentq(gain, -50, 99) - 20), 1e-4)


@pytest.mark.parametrize("emissivity", [0.9, 0.1])
def test_a_small_face_in_a_large_room_radiates_as_a_grey_body(emissivity):
    """Its far side is 10 K warmer than a room that is otherwise at one temperature."""
    keys = {f"vehicle.surfaces.{name}.area_m2": 5000 for name in FACINGS}
    keys["vehicle.surfaces.patch"] = {
        "facing": "up", "area_m2": 0.1, "construction": "wall", "inside_emissivity": emissivity,
        "beyond_temp_c": 30, "outside_convection_w_m2k": 1000, "emissivity": 0,
    }  # fmt: skip
    keys |= {
        f"vehicle.masses.m{n}": {"mass_kg": 1, "specific_heat_j_kgk": 1000, "area_m2": 1e5}
        for n in range(9)
    }

    def gain(face_c):
        radiated = emissivity * SIGMA * ((face_c + KELVIN) ** 4 - (20 + KELVIN) ** 4)
        return (30 - face_c) / 0.501 - 3.6 * (face_c - 20) - radiated

    row = last_row(at_rest(body(*FACINGS), 20, keys))
    assert row["patch_inner_temp_c"] - 20 == pytest.approx(brentq(gain, 20, 30) - 20, rel=5e-3)


def test_a_room_that_is_cold_all_over_has_only_convection():
    row = last_row(at_rest(body(*FACINGS, outside_film=16)))
    assert row["heating_w"] == pytest.approx(60 * 25 / (1 / 16 + 0.5 + 1 / 3.6))
    assert row["mean_radiant_temp_c"] == pytest.approx(row["up_inner_temp_c"])


def test_radiant_gains_warm_the_faces_first():
    keys = {"vehicle.appliances_w": 600, "vehicle.appliances_radiant_share": 1}
    row = last_row(at_rest(body(*FACINGS, outside_film=16), 20, keys))
    assert row["cooling_total_w"] == pytest.approx(600 * 3.6 / (3.6 + 1 / (0.5 + 1 / 16)))


def test_nothing_flows_when_car_and_sky_are_at_one_temperature():
    row = last_row(at_rest({"preset": "tram", "appliances_w": 0}, 20, {"hvac.mode": "off"}))
    assert row.filter(regex="_w$").abs().max() < 0.05
    assert row["mean_radiant_temp_c"] == pytest.approx(20, abs=1e-4)


@settings(max_examples=6)
@given(
    st.sampled_from(["surfaces.floor", "surfaces.left", "windows.left_windows"]),
    st.floats(0.05, 0.95),
)
def test_splitting_a_surface_changes_nothing(part, share):
    whole = railload.load("beijing-guangzhou")
    table, name = part.split(".")
    keys = getattr(whole.vehicle, table)[name].model_dump(exclude_none=True)
    halves = {
        f"vehicle.{part}.area_m2": share * keys["area_m2"],
        f"vehicle.{part}_rest": keys | {"area_m2": (1 - share) * keys["area_m2"]},
    }
    columns = ["cooling_total_w", "conduction_w", "window_solar_w", "mean_radiant_temp_c"]
    one, two = (railload.run(each).to_dataframe() for each in (whole, railload.load(whole, halves)))
    np.testing.assert_allclose(two[columns], one[columns], rtol=1e-6, atol=1e-4)


def test_a_space_beyond_a_surface_is_still_air_without_sun():
    keys = {"vehicle.surfaces.up.beyond_temp_c": 8, "constructions.wall.inside_film_w_m2k": 8}
    row = last_row(at_rest(body("up"), 35, keys, ghi=800, sky_c=0))
    assert row["heating_w"] == pytest.approx(10 * 12 / (2 / 8 + 0.5))


@pytest.mark.parametrize("method", ["recursive", "convolution"])
def test_a_coupled_car_leaves_this_one_half_of_the_wall(method):
    def stored(layers, beyond):
        keys = {"constructions.end": {"layers": layers, "inside_film_w_m2k": 8}}
        keys["vehicle.surfaces.front"] = {"facing": "front", "area_m2": 10, "construction": "end"}
        keys |= {"vehicle.surfaces.front.beyond_temp_c": beyond}
        keys["simulation"] = {"start_temp_c": 0, "conduction": method, "step_s": 600}
        keys |= {"simulation.tolerance": 1e-9, "simulation.output_step_s": 600}
        return railload.run(at_rest(body("up"), 0, keys)).to_dataframe()["front_heat_flow_w"]

    half = {"material": "wood", "thickness_mm": 20}
    expected = (
        stored([{"resistance_m2k_w": 1000}] * 9 + [half], 20) if method == "recursive" else None
    )
    found = stored([half, half], "cabin")
    wood = railload.load("beijing-guangzhou").materials["wood"]
    assert -found.sum() * 600 < 10 * 0.02 * wood.density_kg_m3 * wood.specific_heat_j_kgk * 20
    assert (np.diff(found[1:]) > 0).all() and found.max() < 0
    if expected is not None:
        np.testing.assert_allclose(found, expected, atol=0.05)


SKYLIGHT = {"facing": "up", "area_m2": 2, "u_w_m2k": 2.8, "g_value": 0.5, "emissivity": 0}
TINTED = SKYLIGHT | {"solar_transmittance": 0.35, "solar_reflectance": 0.1}


def window_sun(window, absorptance=1.0, **keys):
    """Straight from above, as in a test of g."""
    from railload.engine.plan import make_plan
    from simcore.cabin.outputs import Step
    from simcore.timeline import Span
    from weather.exposure import chamber_exposure

    room = {f"vehicle.surfaces.{name}.inside_solar_absorptance": absorptance for name in FACINGS}
    room |= {"constructions.wall.inside_film_w_m2k": 8}
    plan = make_plan(at_rest(body(*FACINGS, windows={"glass": window}, **keys), 20, room))
    exposure = chamber_exposure(plan.faces, 20, 0.3, 0.0, 1000, {"up": 1.0})
    duty = plan.usage.duty(np.array([0.0, 60.0]))
    out = plan.car.advance(plan.car.steady_state(exposure, duty), Span(0, 60, 1), exposure, duty)
    return out.cabin[0, Step._fields.index("window_solar_w")] / 60 / 2000


@pytest.mark.parametrize(
    "window",
    [
        SKYLIGHT,
        TINTED,
        SKYLIGHT | {"solar_transmittance": 0.45},
        SKYLIGHT | {"solar_reflectance": 0.3},
        SKYLIGHT | {"g_value": 0.05},
        SKYLIGHT | {"g_value": 0.95},
        TINTED | {"u_w_m2k": 6.2, "panes": 1},
    ],
)
def test_a_window_has_its_g_at_the_rating_films(window):
    assert window_sun(window, outside_film=16) == pytest.approx(window["g_value"])


def test_g_follows_the_outside_film():
    glass = 1 / 2.8 - 1 / 16 - 1 / 10.5
    # The absorbed 0.55 acts at this depth, for 0.15 of the sun to come inward at the rating.
    depth = 0.15 / 0.55 / 2.8 - 1 / 16
    for film in (9, 90):
        inward = 0.55 * (1 / film + depth) / (1 / film + glass + 1 / 10.5)
        assert window_sun(TINTED, outside_film=film) == pytest.approx(0.35 + inward)


def test_a_white_room_sends_all_sun_out_again():
    clear = SKYLIGHT | {"solar_transmittance": 0.5, "solar_reflectance": 0.5}
    assert window_sun(clear, absorptance=0.0, outside_film=16) == pytest.approx(0, abs=1e-12)


@given(st.floats(0, 1))
@settings(max_examples=5)
def test_the_sun_that_stays_and_that_leaves_is_all_that_entered(absorptance):
    clear = SKYLIGHT | {"solar_transmittance": 0.5, "solar_reflectance": 0.5}

    def entered(absorptance):
        room = {
            f"vehicle.surfaces.{name}.inside_solar_absorptance": absorptance for name in FACINGS
        }
        row = last_row(at_rest(body(*FACINGS, windows={"glass": clear}), 20, room, ghi=500))
        return row["window_solar_w"] + row["sun_leaving_w"]

    assert entered(absorptance) == pytest.approx(entered(1.0))
    assert 0.8 * 500 < entered(1.0) < 0.9 * 500


def test_a_data_sheet_that_cannot_hold_is_named():
    with pytest.raises(railload.InputError, match="not for visible light"):
        at_rest(body("down", windows={"glass": SKYLIGHT | {"solar_transmittance": 0.7}}))
    single = TINTED | {"u_w_m2k": 6.2, "panes": 1, "solar_transmittance": 0.45}
    warnings = railload.run(at_rest(body("down", windows={"glass": single}))).summary["warnings"]
    assert any('"glass" cannot have its g-value and a reflectance' in text for text in warnings)


def test_films_given_as_numbers_keep_the_results_of_format_1(cases, monkeypatch):
    monkeypatch.chdir(cases.parent / "formats" / "1")
    then = railload.open_results("run.h5").to_dataframe()
    now = railload.run(railload.load("scenario.toml", {"simulation.combined_films": True}))
    columns = ["conduction_w", "window_conduction_w", "window_solar_w", "interior_mass_w"]
    np.testing.assert_allclose(now.to_dataframe()[columns], then[columns], rtol=1e-4, atol=0.1)


def test_a_number_over_a_presets_film_is_a_combined_film():
    films = {"roof": 8.7, "side": 8.7, "floor": 5.8}
    keys = {f"constructions.{name}.inside_film_w_m2k": film for name, film in films.items()}
    fixed = {"vehicle.outside_film": 30}
    given_films, combined = (
        railload.run(railload.load("beijing-guangzhou", fixed | each)).to_dataframe()
        for each in (keys, {"simulation.combined_films": True})
    )
    np.testing.assert_allclose(given_films["cooling_total_w"], combined["cooling_total_w"])


def test_a_saved_scenario_keeps_its_radiation(cases, monkeypatch):
    monkeypatch.chdir(bundled.examples()["beijing-guangzhou"].parent)
    first = railload.run("beijing-guangzhou")
    assert railload.run(first.scenario).summary["cooling_kwh"] == first.summary["cooling_kwh"]


def test_halving_the_step_converges_through_stops():
    keys = {"hvac.mode": "ventilation", "simulation.start_temp_c": 26}
    each = [
        railload.run(
            railload.load("beijing-guangzhou", keys | {"simulation.step_s": step_s})
        ).to_dataframe()["conduction_w"]
        for step_s in (60, 30, 15, 7.5)
    ]
    changes = np.abs(np.diff(each, axis=0)).max(axis=1)
    assert changes[0] < 2e-3 * each[0].abs().max() and (changes[1:] < changes[:-1] / 2).all()


def test_a_steady_start_does_not_depend_on_the_step(cases, monkeypatch):
    monkeypatch.chdir(cases / "steady-start")
    car = json.loads((cases / "steady-start" / "car.json").read_text())
    each = [railload.run(railload.load(car, {"simulation.step_s": s})).summary for s in (60, 30, 2)]
    heating_kwh = [summary["heating_kwh"] for summary in each]
    assert heating_kwh[:2] == pytest.approx([heating_kwh[2]] * 2, rel=2e-3)


def test_a_thick_wall_at_a_short_step_settles_at_a_longer_one(monkeypatch):
    from simcore.cabin.car import Car

    steps, advance = [], Car.advance
    monkeypatch.setattr(Car, "advance", lambda *each: steps.append(each[2].count) or advance(*each))
    keys = {"constructions.roof.layers": [{"material": "wood", "thickness_mm": 300}]}
    keys |= {"vehicle.surfaces.roof.frames_u_w_m2k": 0, "route.parked.hours": 1}
    coarse = railload.run(railload.load("real-equipment", keys | {"equipment": None}))
    steps.clear()
    fine = railload.run(railload.load(coarse.scenario, {"simulation.step_s": 2}))
    assert sum(steps) < 120_000
    assert fine.summary["cooling_kwh"] == pytest.approx(coarse.summary["cooling_kwh"], rel=1e-4)


def test_a_named_heating_curve_stays_below_the_cooling_set_point():
    keys = {"hvac.heating_setpoint_c": "uic553", "hvac.cooling_setpoint_c": 26}
    for air_c, cabin_c in ((0, 22), (25, 23.5), (40, 26)):
        row = last_row(at_rest(body("up"), air_c, keys, sky_c=air_c - 40 * (air_c == 25)))
        assert row["cabin_temp_c"] == pytest.approx(cabin_c)


def test_only_metal_may_be_as_thin_as_a_foil():
    def load(material):
        layers = [{"material": material, "thickness_mm": 0.3}, {"resistance_m2k_w": 1}]
        return at_rest(body("up"), keys={"constructions.wall.layers": layers})

    assert load("aluminium").constructions["wall"].layers[0].thickness_mm == 0.3
    with pytest.raises(railload.InputError, match=r"layers\[0\]: thickness_mm is 0.3, which looks"):
        load("foam")
