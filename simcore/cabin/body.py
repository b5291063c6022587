"""The car's body as the time loop needs it, under each of the three conduction methods."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from simcore.arrays import Array, Indices
from simcore.cabin.enclosure import exchange_factors
from simcore.cabin.parts import Inside, Part
from simcore.cabin.records import Face, FaceTemperatures, Mode, Panels, State
from simcore.conduction.modes import massless
from simcore.constants import INSIDE_RADIATION_W_M2K, STEFAN_BOLTZMANN_W_M2K4
from simcore.lanes import WIDTH, aligned, in_blocks, padded

_PLANT_STATES = 8
# Over a longer step than this, the latest change says little of the next.
_TREND_S = 1800.0
_FILLER = Part(0.0, massless(0.0), Inside(1.0))
# Where nothing can radiate, this takes the radiant gains to the air.
_LEAST_LINK_W_K = 1e-9


@dataclass(frozen=True, eq=False)
class Body:
    surfaces: tuple[Part, ...]
    windows: tuple[Part, ...]
    masses: tuple[Part, ...]

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """Filled up to whole blocks."""
        parts = self.surfaces + self.windows + self.masses
        return parts + (_FILLER,) * (padded(len(parts)) - len(parts))

    @cached_property
    def without_storage(self) -> "Body":
        """The same body for the `steady` method."""
        return Body(
            *(
                tuple(p._replace(modes=massless(p.modes.u_w_m2k), factors=()) for p in parts)
                for parts in (self.surfaces, self.windows, self.masses)
            )
        )

    def panels(self, step_s: float) -> Panels:
        """The body's coefficients for steps of this length. Its states suit any length."""
        if step_s not in self._panels_by_step:
            self._panels_by_step[step_s] = self._discretised(step_s)
        return self._panels_by_step[step_s]

    def settled_state(self, air: Array, faces: FaceTemperatures) -> State:
        """The state after these temperatures of each face have lasted for ever."""
        owner, _, outer, inner = self._modes
        drives_c = np.column_stack([faces.outer_c, faces.inner_c])[: len(self._factors), :, None]
        return State(
            air.copy(),
            aligned(outer * faces.outer_c[owner] + inner * faces.inner_c[owner]),
            in_blocks(faces),
            np.repeat(drives_c, self._factors.shape[-1], axis=2),
            np.zeros(_PLANT_STATES),
        )

    @cached_property
    def floating_time_s(self) -> float:
        """The time constant of all that stores heat inside, while the cabin floats."""
        owner, _, outer, inner = self._modes
        warm_inside = inner + outer * self.faces.is_mirrored[owner]
        return float(np.vdot(self._joules_per_mode, warm_inside)) / self.loss_w_k

    @cached_property
    def loss_w_k(self) -> float:
        """Above 0, even for a body that borders on nothing but its own images."""
        losing = (part for part in self.parts if not part.outside.is_mirrored)
        return sum(part.area_m2 * part.modes.u_w_m2k for part in losing) or 1e-3

    def set_mass_temperature(self, state: State, mass: int, temp_c: float) -> None:
        owner, _, _, inner = self._modes
        index = len(self.surfaces) + len(self.windows) + mass
        state.modes[owner == index] = inner[owner == index] * temp_c
        state.faces[index // WIDTH, :, index % WIDTH] = temp_c

    def stored_j(self, state: State) -> float:
        """Heat held above 0 °C. A `convolution` wall has no state from which to tell."""
        return float(np.vdot(self._joules_per_mode, state.modes))

    @cached_property
    def faces(self) -> Face:
        """An array over all parts in each field."""
        inside, outside = [p.inside for p in self.parts], [p.outside for p in self.parts]
        area_m2, order = np.array([p.area_m2 for p in self.parts]), np.arange(len(self.parts))
        radiates = np.array([each.convection_w_m2k is not None for each in inside])
        seen_m2 = area_m2 * self._exchange if self._exchange @ area_m2 else area_m2
        fields = Face(
            area_m2=area_m2,
            is_surface=np.where(order < len(self.surfaces), 1.0, 0.0),
            is_window=np.isin(order - len(self.surfaces), range(len(self.windows))).astype(float),
            is_wall_or_ceiling=np.array([each.is_wall_or_ceiling for each in inside]),
            is_recursive=np.array([not part.factors for part in self.parts]),
            is_outdoors=np.array([each.is_outdoors for each in outside]),
            beyond_c=np.array([each.beyond_c or 0.0 for each in outside]),
            is_mirrored=np.array([each.is_mirrored for each in outside]),
            follows_speed=np.array([each.fixed_w_m2k is None for each in outside]),
            outside_convection_w_m2k=np.array([each.fixed_w_m2k or 0.0 for each in outside]),
            emissivity=np.array([each.emissivity for each in outside]),
            sky_emissivity=np.array([each.sky_emissivity for each in outside]),
            inside_convection_w_m2k=np.array([i.convection_w_m2k or i.film_w_m2k for i in inside]),
            inside_radiation_w_m2k4=4 * STEFAN_BOLTZMANN_W_M2K4 * self._exchange * radiates,
            radiant_weight=seen_m2 / seen_m2.sum(),
            outer_resistance=np.array([1 / each.film_w_m2k for each in outside]),
            inner_resistance=np.array([1 / each.film_w_m2k for each in inside]),
        )
        return Face(*np.array(fields, dtype=float))

    @cached_property
    def air_link_w_k(self) -> float:
        """A face with a combined film sees only air, so what is radiated to it goes there."""
        combined = np.array([part.inside.convection_w_m2k is None for part in self.parts])
        link_m2 = float(self.faces.area_m2 @ (combined * self._exchange))
        return INSIDE_RADIATION_W_M2K * link_m2 + _LEAST_LINK_W_K

    @cached_property
    def _exchange(self) -> Array:
        described = ((p.area_m2, p.inside.plane, p.inside.emissivity) for p in self.parts)
        return exchange_factors(*map(np.array, zip(*described, strict=True)))

    @cached_property
    def _panels_by_step(self) -> dict[float, Panels]:
        return {}

    @cached_property
    def _first_mode(self) -> Indices:
        counts = np.array([len(part.modes.rates_per_s) for part in self.parts])
        most = counts.reshape(-1, WIDTH).max(axis=1)
        return np.append(0, (most + most % 2).cumsum())  # they are advanced in pairs

    @cached_property
    def _modes(self) -> tuple[Indices, Array, Array, Array]:
        """By row and lane: each mode's part, its rate, and its outer and inner coupling."""
        first = self._first_mode
        blocks = np.repeat(np.arange(len(first) - 1), np.diff(first))
        rates, outer, inner = np.zeros((3, first[-1], WIDTH))
        rates += 1.0
        for index, part in enumerate(self.parts):
            modes, start = part.modes, first[index // WIDTH]
            own = slice(start, start + len(modes.rates_per_s)), index % WIDTH
            rates[own], outer[own], inner[own] = modes.rates_per_s, modes.outer, modes.inner
        return WIDTH * blocks[:, None] + np.arange(WIDTH), rates, outer, inner

    @cached_property
    def _joules_per_mode(self) -> Array:
        owner, rates, outer, inner = self._modes
        return self.faces.area_m2[owner] * (outer + inner) / rates

    @cached_property
    def _factor_counts(self) -> Indices:
        counts = [(len(p.factors), len(p.factors[0].y)) for p in self.surfaces if p.factors]
        return np.array(counts, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def _factors(self) -> Array:
        films, terms = self._factor_counts.max(axis=0, initial=1)
        table = np.zeros((len(self._factor_counts), films, 2, terms))
        for p, part in enumerate(self.surfaces):
            for f, factors in enumerate(part.factors):
                table[p, f, :, : len(factors.y)] = factors.y, factors.z
        return table

    def _discretised(self, step_s: float) -> Panels:
        owner, rates, outer, inner = self._modes
        approach = -np.expm1(-rates * step_s)
        mean = approach / (rates * step_s)
        u = np.array([part.modes.u_w_m2k for part in self.parts])
        x, y, z = (
            u + np.bincount(owner.ravel(), (mean * product).ravel(), len(u))
            for product in (outer**2, -outer * inner, inner**2)
        )
        modes = Mode(1 - approach, approach * outer, approach * inner, mean * outer, mean * inner)
        return Panels(
            step_s=float(step_s),
            lead=1 / (1 + (step_s / _TREND_S) ** 2),
            air_link_w_k=self.air_link_w_k,
            faces=in_blocks(self.faces),
            responses=in_blocks((x, y, z)),
            modes=aligned(np.stack(modes, axis=1)),
            first_mode=self._first_mode,
            factors=self._factors,
            factor_counts=self._factor_counts,
        )
