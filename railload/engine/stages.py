"""The stages before the time loop, remembered so that the cases of a study share them."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from threading import Lock
from typing import TYPE_CHECKING, Any, TypeVar

from railload.engine.surroundings import Surroundings, surroundings
from scenarios.builders.body import BuiltBody, build_body
from scenarios.builders.climate import BuiltClimate, build_climate
from scenarios.builders.sunlight import build_faces
from scenarios.routes.building import build_journey
from scenarios.routes.journey import Journey
from scenarios.schema.scenario import Design, Scenario, origin_of
from simcore.cabin.records import State
from simcore.timeline import Span
from weather.climate import Climate
from weather.exposure import Faces
from weather.readers import read_site, read_station

if TYPE_CHECKING:
    from scenarios.logs.measurements import Measurements

Stage = TypeVar("Stage")


class _Memory:
    """The latest results by key. Only threads that want the same one wait for each other."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._slots: dict[Hashable, tuple[Any, list[Any]]] = {}

    def get(self, key: Hashable, make: Callable[[], Stage]) -> Stage:
        if not self._size:
            return make()
        with self._lock:
            making, made = self._slots[key] = self._slots.pop(key, (Lock(), []))
            if len(self._slots) > self._size:
                del self._slots[next(iter(self._slots))]
        with making:
            if not made:
                made.append(make())
        stage: Stage = made[0]
        return stage


class Stages:
    """Each stage is keyed by the tables that it reads. Memory is bounded."""

    def __init__(self, chunks_kept: int = 16) -> None:
        self._journeys, self._climates, self._bodies, self._faces = (_Memory(32) for _ in range(4))
        self._logs = _Memory(32)
        self._chunks, self._starts = _Memory(chunks_kept), _Memory(8 * chunks_kept)
        self._read_station = lru_cache(64)(read_station)
        self._read_site = lru_cache(4096)(read_site)

    def log(self, design: Design) -> "Measurements":
        from scenarios.logs.reading import read_log

        vehicle, route = design.vehicle, design.route
        assert design.log is not None and vehicle is not None
        parts, zone = (*vehicle.surfaces, *vehicle.windows), route and route.timezone
        key = origin_of(design).files, design.log.fingerprint, parts, zone
        return self._logs.get(key, lambda: read_log(design))

    def journey(self, scenario: Design) -> Journey:
        key = origin_of(scenario).files, scenario.route and scenario.route.fingerprint
        return self._journeys.get(key, lambda: build_journey(scenario))

    def climate(self, scenario: Scenario, journey: Journey) -> BuiltClimate:
        span_s = journey.start_utc_s, journey.start_utc_s + journey.duration_s
        readers = self._read_station, self._read_site
        return self._climates.get(
            (journey, scenario.weather.fingerprint),
            lambda: build_climate(scenario, journey.line, *readers, span_s),
        )

    def body(self, scenario: Scenario) -> BuiltBody:
        named = (*scenario.materials.items(), *scenario.constructions.items())
        tables = tuple((name, table.fingerprint) for name, table in named)
        key = (
            origin_of(scenario).files,
            tables,
            scenario.vehicle.fingerprint,
            scenario.simulation.fingerprint,
        )
        return self._bodies.get(key, lambda: build_body(scenario))

    def faces(self, scenario: Scenario) -> Faces:
        simulation, constructions = scenario.simulation, scenario.constructions.items()
        key = (
            scenario.vehicle.fingerprint,
            tuple((name, each.film_is_given) for name, each in constructions),
            simulation.combined_films or simulation.conduction == "convolution",
        )
        return self._faces.get(key, lambda: build_faces(scenario))

    def surroundings(
        self, journey: Journey, climate: Climate, faces: Faces, span: Span
    ) -> Surroundings:
        # An entry holds on to what its key names by id, so that the id cannot pass to another.
        return self._chunks.get(
            (journey, climate, id(faces), span),
            lambda: (surroundings(journey, climate, faces, span), faces),
        )[0]

    def start(self, key: Hashable, faces: Faces, make: Callable[[], State]) -> State:
        """The state after the wait at the origin, as a copy that the caller may advance."""
        return self._starts.get((key, id(faces)), lambda: (make(), faces))[0].copy()


class UnsharedStages(Stages):
    """For a run by itself. It needs no keys, which are slow to make for the first time."""

    def __init__(self) -> None:
        super().__init__(chunks_kept=0)

    def journey(self, scenario: Design) -> Journey:
        return build_journey(scenario)

    def body(self, scenario: Scenario) -> BuiltBody:
        return build_body(scenario)

    def faces(self, scenario: Scenario) -> Faces:
        return build_faces(scenario)
