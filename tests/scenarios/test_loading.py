import pytest

from railload import InputError, load

Z35 = "beijing-guangzhou"


@pytest.mark.parametrize(
    "overrides",
    [
        {"occupancy.passengers": 7, "hvac.cooling_setpoint_c": [[20, 22], [35, 27]]},
        {"title": "Another", "simulation.step_s": 30},
        {"rates.electricity.price_per_kwh": 0.2},
        {"hvac": None},
        {"vehicle.preset": "tram"},
        {"constructions.roof.layers[1].material": "mineral_wool"},
    ],
    ids=str,
)
def test_a_varied_scenario_equals_one_loaded_afresh(overrides):
    before = load(Z35)
    fingerprint = before.fingerprint
    varied, fresh = load(before, overrides), load(Z35, overrides)
    assert varied.model_dump(exclude_unset=True) == fresh.model_dump(exclude_unset=True)
    assert varied.fingerprint == fresh.fingerprint != fingerprint
    assert before.model_dump_json() == fingerprint


@pytest.mark.parametrize(
    "overrides",
    [
        {"occupancy.passengers": -1, "hvac.mode": "fast"},
        {"occupancy.passengers": 10**400},
        {"ocupancy.passengers": 1},
        {"hvac": 5},
        {"route": None},
        {"simulation.wall_terms.rooof": 5},
        {"vehicle.surfaces.roof.construction": "rooof"},
    ],
    ids=lambda overrides: next(iter(overrides)),
)
def test_a_fault_in_a_varied_scenario_is_told_as_in_one_loaded_afresh(overrides):
    told = []
    for source in (load(Z35), Z35):
        with pytest.raises(InputError) as caught:
            load(source, overrides)
        told.append(str(caught.value))
    assert told[0] == told[1]
