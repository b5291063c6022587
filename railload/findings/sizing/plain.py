"""Warnings for a reader who has never seen the scenario: no keys, commands or folders."""

import re

_TABLES = "vehicle|route|weather|hvac|equipment|simulation|sizing|occupancy|constructions|materials"
_KEY = re.compile(
    rf'\b(?:{_TABLES})(?:\.(?!(?:csv|epw|toml|xlsx|txt)\b)(?:[a-z_]\w*|"[^"]+"))+|'
    r"(?<![\w.-])[a-z]+(?:_[a-z0-9]+)+(?![\w-]|\.\w)"
)
_FOLDERS = re.compile(r"(?<![\w%³²])(?:[A-Za-z]:\\|\\\\|~?/)(?:[^/\\:,;\n]+[/\\])+")
_ASIDE = re.compile(r"\s*\([^()]*`[^()]*\)")
_UNIT = re.compile(r"_(?:c|k|kw|w|pct|ppm|min|h|s|m|m2|pa|kmh|m3_h|g_kg|kg_h|w_m2k|m3_h_person)$")
_PHRASES = {
    "hvac.max_co2_ppm": "the limit for CO₂",
    "emitted_co2_kg": "emitted CO₂",
    "occupancy.passengers": "the number of passengers",
    "vehicle.max_speed_kmh": "the car's top speed",
}
_WORDS = {
    "max": "highest", "min": "lowest", "temp": "temperature", "co2": "CO₂", "setpoint": "set point",
    "k": "K",
}  # fmt: skip


def in_plain_words(warning: str) -> str:
    """A later sentence that names a key or a command is a remedy for the scenario's author."""
    text = _ASIDE.sub("", _FOLDERS.sub("", warning))
    text = text.replace("CO₂ is above hvac.max_co2_ppm", "CO₂ is above its limit")
    first, *later = re.split(r"(?<=[.!?])\s+(?=[A-Z`a-z])", text)
    kept = [each for each in later if not (_KEY.search(each) or re.search(r"`| --\w", each))]
    first = re.sub(rf"^(?:{_KEY.pattern}): (.)", lambda found: found[1].upper(), first)
    plain = _KEY.sub(_words_for, " ".join([first, *kept])).replace("`", "")
    return plain[0].upper() + plain[1:] if _KEY.match(first) else plain


def _words_for(key: re.Match[str]) -> str:
    name = _UNIT.sub("", key[0].rpartition(".")[2])
    words = (_WORDS.get(word, word) for word in name.strip('"').split("_"))
    return _PHRASES.get(key[0], "the " * ("." in key[0]) + " ".join(words))
