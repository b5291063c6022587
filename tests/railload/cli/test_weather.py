from pathlib import Path

import pytest

TABLE = """Date;Time;Temperature (°C);GHI (W/m²)
03/04/2026;10:00;10,5;100
03/04/2026;11:00;;200
03/04/2026;12:00;12,5;300
"""


def test_each_question_names_the_flag_that_answers_it(cli):
    Path("w.csv").write_text(TABLE, encoding="cp1252")
    flags = []
    for answer in (
        ["--day-first"],
        ["--timezone", "+02:00"],
        ["--assumed-relative-humidity-pct", 50],
    ):
        outcome = cli("weather", "w.csv", *flags)
        assert outcome.code == 2 and answer[0] in outcome.err
        flags += answer
    summary = cli("weather", "w.csv", "--json", *flags).json
    assert (summary["mean_temp_c"], summary["step_s"]) == (11.5, 3600)
    assert summary["ghi_kwh_m2"] == pytest.approx(0.6)
    assert summary["start"] == "2026-04-03T10:00:00+02:00"
    assert "w.csv: missing values were filled: 1 of temp_air." in summary["warnings"]
    shown = cli("weather", "w.csv", *flags)
    assert "11.5 °C on average" in shown.out and "1 of temp_air" in shown.err


@pytest.mark.parametrize(
    "arguments",
    [["none.epw"], ["."], ["pvlib:ASTMG173.csv"], ["pvlib:12839.tm2", "--timezone", "Mars"]],
)
def test_bad_input_gets_a_message(cli, arguments):
    outcome = cli("weather", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert arguments[-1] in outcome.err


def test_the_example_meets_the_hottest_hour_of_its_file(cli):
    import railload

    hottest_c = cli("weather", "pvlib:723170TYA.CSV", "--json").json["max_temp_c"]
    result = railload.run(railload.load("measured-weather"))
    assert result.summary["warnings"] == []
    assert result.to_dataframe()["outdoor_temp_c"].max() == pytest.approx(hottest_c, abs=0.5)


def test_headers_and_units_are_shown_and_can_be_named(cli):
    Path("w.csv").write_text("time,Temp,Außen,FF,rh,ghi\n" + "".join(
        f"2026-01-15T0{hour}:00Z,20,-5,10,50,0\n" for hour in (1, 2)
    ), encoding="cp1250")  # fmt: skip
    flags = ["--column", "temp_air=Außen", "--column", "wind_speed=FF (kn)", "--encoding", "cp1250"]
    shown = " ".join(cli("weather", "w.csv", *flags).out.split())
    assert "temp_air Außen °C (assumed)" in shown and "wind_speed FF kn" in shown
    for flag, value in (("--column", "tmp_air=x"), ("--column", "x"), ("--encoding", "polish")):
        assert cli("weather", "w.csv", flag, value).err.startswith(f"{flag}: ")


def test_the_function_gives_what_the_command_prints(cli):
    from railload.weather_file import read_weather

    found = read_weather("pvlib:12839.tm2")
    assert found.summary == cli("weather", "pvlib:12839.tm2", "--json").json
    frame = found.to_dataframe()
    assert (len(frame), frame["ghi"].sum() / 1000) == (8760, found.summary["ghi_kwh_m2"])
    assert "MIAMI" in repr(found) and "<table" in found._repr_html_()
