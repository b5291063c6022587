"""A whole car, ready to be stepped, and the states from which it can start."""

import pickle
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from simcore.cabin.body import Body
from simcore.cabin.faces import work_arrays
from simcore.cabin.loop import advance
from simcore.cabin.outputs import Integrals, empty_integrals
from simcore.cabin.records import Cabin, Controls, Duty, Exposure, FaceTemperatures, State
from simcore.lanes import out_of_blocks
from simcore.plant.records import Equipment
from simcore.psychrometrics import enthalpy, humidity_at
from simcore.timeline import Span

# A body without storage reaches its steady state in one long step. The rest settle the plant
# and the radiation.
_STEADY = Span(start_s=0.0, step_s=1e7, steps=24)
_PER_PERSON = {
    "passenger_heat_w",
    "passenger_co2_ppm_kg_s",
    "fresh_air_kg_s_person",
    "passenger_radiant_share",
    "clothing_clo",
    "metabolic_w_m2",
    "draught_w_m2k",
    "sensation_per_w_m2",
}
_MATTERS_WHEN_EMPTY = [name not in _PER_PERSON for name in Cabin._fields + Controls._fields]


@dataclass(frozen=True)
class Car:
    body: Body
    cabin: Cabin
    controls: Controls
    equipment: Equipment | None

    def advance(self, state: State, span: Span, exposure: Exposure, duty: Duty) -> Integrals:
        """Move `state` through the span, and return the integrals over its rows."""
        body, row_ends = self.body, span.row_edges()[1:]
        outer_faces = len(body.surfaces) + len(body.windows)
        out = empty_integrals(span.count, len(row_ends), len(state.faces), outer_faces)
        stretches = ((0, span.steps, span.step_s), (span.steps, span.count, span.short_step_s))
        for first, end, step_s in stretches:
            if end > first:
                panels = body.panels(step_s)
                advance(
                    panels, self.cabin, self.controls, self.equipment, exposure, duty,
                    first, end, row_ends, state, work_arrays(panels), out,
                )  # fmt: skip
        return out

    def uniform_state(self, temp_c: float, exposure: Exposure) -> State:
        """Everything at one temperature, filled with the outdoor air of the first step."""
        humidity = min(exposure.humidity[0], humidity_at(temp_c, 1.0, exposure.pressure_pa[0]))
        air = np.array([temp_c, humidity, self.cabin.outdoor_co2_ppm, temp_c], dtype=float)
        everywhere = np.full((len(FaceTemperatures._fields), len(self.body.parts)), float(temp_c))
        return self.body.settled_state(air, FaceTemperatures(*everywhere))

    def steady_state(self, exposure: Exposure, duty: Duty) -> State:
        """The state that the first step's conditions would bring if they lasted."""
        light = replace(self, body=self.body.without_storage)
        state = light.uniform_state(exposure.air_c[0], exposure)
        first = np.zeros(_STEADY.steps, dtype=int)
        out = light.advance(state, _STEADY, exposure.taken(first), duty.taken(first))
        faces = FaceTemperatures(*out_of_blocks(state.faces).T)
        # The history of a convolved surface is of the sol-air temperature itself.
        sol_air_c = out_of_blocks(out.faces)[-1, :, 0] / _STEADY.step_s
        outer_c = np.where(self.body.faces.is_recursive, faces.outer_c, sol_air_c)
        return self.body.settled_state(state.air, faces._replace(outer_c=outer_c))

    @property
    def when_empty(self) -> Hashable:
        """Equal for cars that behave alike while nobody is aboard."""
        values = compress((*self.cabin, *self.controls), _MATTERS_WHEN_EMPTY)
        plain = [value.tobytes() if type(value) is np.ndarray else value for value in values]
        return self.body, pickle.dumps(self.equipment), *plain  # the equipment holds arrays

    def air_heat_j(self, state: State) -> float:
        return self.cabin.air_kg * enthalpy(*state.air[:2].tolist())

    def air_water_kg(self, state: State) -> float:
        return self.cabin.air_kg * state.air[1]
