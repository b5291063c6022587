"""The unit of a scenario's key, for the dataset that holds its varied values."""

from typing import get_origin

from pydantic import BaseModel

from railload.results.layout import unit_of
from scenarios.overrides import key_path
from scenarios.schema.messages import table_in
from scenarios.schema.scenario import Scenario

# The keys that do not end in their unit.
_KEYS = {"outside_film": "W m-2 K-1", "days": "d", "hours": "h", "minutes": "min"}


def unit_of_key(key: str) -> str:
    """By the name that the schema declares, not by a user's name for a part or by an index."""
    table: type[BaseModel] | None = Scenario
    name, parts = key, iter(key_path(key))
    for part in parts:
        if table and part in table.model_fields:
            name, annotation = str(part), table.model_fields[str(part)].annotation
            table = table_in(annotation)
            if get_origin(annotation) is dict:
                next(parts, None)
    return "K-1" if "_per_k_" in name else _KEYS.get(name) or unit_of(name)
