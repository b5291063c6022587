"""The table `rates`: what energy costs, in money and in CO₂."""

from scenarios.schema.base import Table, key, number


class Rate(Table):
    price_per_kwh: float | None = number(None, 0, 1e6, "In `rates.currency`.")
    co2_kg_kwh: float | None = number(None, 0, 10, "Emitted for each kWh.")


class Rates(Table):
    currency: str = key("", 'Shown beside costs, such as "EUR".', max_length=20)
    electricity: Rate | None = key(None, "For what real equipment draws, at the car.")
    heating: Rate | None = key(
        None, "For each kWh of heat from an ideal plant, or from a heater that is not electric."
    )
    cooling: Rate | None = key(
        None, "For each kWh of heat that an ideal plant, ice or a steam jet removes."
    )
