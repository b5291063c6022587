"""The HTML templates, which escape all text."""

import re
from pathlib import Path

import jinja2
from markupsafe import Markup


def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(with_units=_with_units, breakable=_breakable)
    return environment.get_template(name)


def _with_units(text: str) -> str:
    """No line ends between a number and its unit."""
    return re.sub(r"(?<=\d) (?=%|°C|(?:kW|K|h|min|ppm)\b)", "\u00a0", text)


def _breakable(text: str) -> Markup:
    """A line may end inside a long key, after a dot or an underscore."""
    return Markup("<wbr>").join(re.split(r"(?<=[a-z\]][._])", text))
