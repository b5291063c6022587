"""Work through the departures: side by side, or in turn where each follows the last."""

from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import replace
from typing import TypeVar

from railload.engine.plan import FIRST_MINUTE, Plan
from railload.engine.simulation import simulate
from railload.engine.start import starting_state
from railload.studies.cores import local_pool, usable_cores
from railload.studies.sizing.departures import Calendar, Departure
from scenarios.builders.cabin import build_cabin
from simcore.cabin.records import State
from simcore.errors import InputError

Outcome = TypeVar("Outcome")

# A year takes a few seconds on one core, so more workers would cost more than they save.
_MOST_WORKERS = 8
_SHORTEST_BATCH = 4


class Carried:
    """The states in which departures ended, until those that follow take them over."""

    def __init__(self, calendar: Calendar) -> None:
        self._cycle_days = calendar.cycle_days
        self._ends: dict[tuple[str, str, int], State] = {}

    def state(self, car_name: str, departure: Departure, plan: Plan) -> State | None:
        """For `simulate` to start from and to leave as it ends. None is the scenario's start."""
        if not self._cycle_days:
            return None
        car, day = (car_name, departure.direction), departure.day.toordinal()
        state = self._ends.pop((*car, day - self._cycle_days), None)
        if state is None:  # the first, too, follows a working day
            before = replace(departure.before or plan, car=plan.car)
            state = starting_state(before)[0]
            simulate(before, lambda _: None, state)
        self._ends[*car, day] = state
        return state


def each_departure(
    calendar: Calendar,
    departures: Sequence[Departure],
    work: Callable[[Departure, Carried], Outcome],
) -> Generator[Outcome, None, None]:
    """In order. Closing the iterator drops the departures that have not begun."""
    carried = Carried(calendar)

    def work_batch(first: int, end: int) -> list[Outcome]:
        return [work(_at_its_pressure(each), carried) for each in departures[first:end]]

    # The first runs here, so that the workers inherit the compiled code.
    here = len(departures) if calendar.cycle_days else 1
    for first in range(here):
        yield from work_batch(first, first + 1)
    workers = min(usable_cores(), _MOST_WORKERS)
    batches = list(_batches(here, len(departures), workers))
    try:
        with local_pool(work_batch, max(min(workers, len(batches)), 1)) as submit:
            for batch in [submit(*each) for each in batches]:
                yield from batch.result()
    except BrokenExecutor:
        raise InputError(
            "a worker was killed, perhaps for lack of memory. Free some, and try again."
        ) from None


def _batches(first: int, count: int, workers: int) -> Iterator[tuple[int, int]]:
    """Neighbouring days share the work on their weather, so batches are long in the middle.

    They are short at first, where a unit may fail, and at the end, where workers would idle.
    """
    while first < count:
        end = first + max(min(first // 2, (count - first) // (2 * workers)), _SHORTEST_BATCH)
        yield first, end
        first = end


def _at_its_pressure(departure: Departure) -> Departure:
    """The mass of the cabin's air follows the pressure at departure, as it does in a run."""
    plan = departure.plan
    pressure_pa = float(plan.surroundings(FIRST_MINUTE).exposure.pressure_pa[0])
    car = replace(plan.car, cabin=build_cabin(plan.scenario, pressure_pa))
    return departure._replace(plan=replace(plan, car=car))
