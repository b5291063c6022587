import pytest

import railload
from scenarios import bundled
from scenarios.overrides import parse_value
from scenarios.schema.scenario import origin_of
from scenarios.toml_files import read_toml, read_toml_with_warnings
from simcore.errors import InputError
from weather.files import InputFile


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a = 1\nb\xa0= 2\n", r"line 2.*no-break space \(U\+00A0\)"),
        ("a =\xa01\r\n", "no-break space"),
        ("a = “x”\n", "left double quotation mark"),
        ("a ＝ 1\n", "fullwidth equals sign"),
        ("a = 25,5\n", "with a point"),
        ("a = True\n", "lower case"),
        ('a = "C:\\Users\\x.epw"\n', "single quotes"),
        ("# a\\b\na = = 1\n", "Mend that line"),
        ("a = " + "1" * 5000, "digits"),
        ("a = 0x" + "f" * 300, "digits"),
        ("x = 1\n" + "a." * 30_000 + "a = 1", "line 2: .* 32 deep"),
        ("[" + '"a" . ' * 5000 + "a]", "32 deep"),
        ("a = {" + "b." * 5000 + "b = 1}", "32 deep"),
        ("a = " + "[" * 40 + "]" * 40, "32 deep"),
        ("a = " + "{a = " * 5000, "32 deep"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_the_cause_is_named(text, cause):
    with pytest.raises(InputError, match=f"^s.toml: .*{cause}"):
        read_toml(InputFile("s.toml", text.encode()))


def test_a_guessed_code_page_is_said():
    tables, (warning,) = read_toml_with_warnings(InputFile("s", 'a = "Zürich"'.encode("cp1252")))
    assert tables == {"a": "Zürich"} and 'Windows-1252, which gives "Zürich"' in warning


def test_a_scenario_keeps_that_warning_through_changes(tmp_path):
    text = "# Zürich\n" + bundled.examples()["humidity"].read_text("utf-8")
    (tmp_path / "s.toml").write_text(text, "cp1252", "replace")
    changed = railload.load(railload.load(tmp_path / "s.toml"), {"occupancy.passengers": 1})
    assert "Windows-1252" in origin_of(changed).warnings[0]


@pytest.mark.parametrize("key", ["occupancy.passengers", "hvac.cooling_setpoint_c"])
def test_a_number_in_quotes_is_named(key):
    with pytest.raises(InputError, match=r'"25" is text, since it stands in quotation marks'):
        railload.load("humidity", {key: "25"})


def test_settings_have_the_same_limit():
    assert parse_value("[" * 5000) == "[" * 5000
    with pytest.raises(InputError, match="over 32 parts"):
        railload.load("humidity", {"a." * 5000 + "a": 1})
