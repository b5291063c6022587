"""Files that a release wrote or read. They are never written again, and must always open."""

import gzip
import inspect
import json
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
import typer

import railload
import simcore
from docs import python_api
from railload.cli.app import app
from railload.results.layout import FORMAT_VERSION
from railload.results.records import Figures
from railload.results.result import contents_of
from scenarios.schema.messages import table_in
from scenarios.schema.section import SectionFile

HERE = Path(__file__).parent
VERSIONS = range(1, FORMAT_VERSION + 1)


@pytest.fixture(params=["run", "sweep", "size", "truncation"])
def kind(request):
    return request.param


@pytest.fixture(params=VERSIONS)
def saved(request, kind, tmp_path):
    path = HERE / str(request.param) / f"{kind}.h5"
    if path.exists():
        return path
    unpacked = tmp_path / path.name
    unpacked.write_bytes(gzip.decompress(path.with_suffix(".h5.gz").read_bytes()))
    return unpacked


def test_every_number_in_a_saved_file_is_read(saved):
    result = railload.open_results(saved)
    rows = result.to_dataframe(0)
    with h5py.File(saved) as file:
        assert len(result.cases) == len(file["case"])
        assert result.cases[0]["cooling_kwh"] == file["cooling_kwh"][0] > 0
        assert [each.timestamp() for each in rows["time"]] == file["time"][0].tolist()
        assert result.summary.items() >= json.loads(file.attrs.get("findings", "{}")).items()
        surfaces = file["surface"].asstr()[:]
        for name, data in file.items():
            if data.ndim == 2 and name != "time":
                np.testing.assert_array_equal(rows[name], data[0])
            elif name.startswith("surface_"):
                columns = [each + name.removeprefix("surface") for each in surfaces]
                np.testing.assert_array_equal(rows[columns], data[0])


def test_the_figures_in_a_saved_file_are_those_of_its_summaries(saved):
    contents = contents_of(railload.open_results(saved))
    stored, parsed = contents.read_figures(), Figures.of(contents.cases)
    assert list(stored.quantities) == list(parsed.quantities)
    np.testing.assert_equal(tuple(stored), tuple(parsed))


def test_what_a_user_added_to_a_file_is_not_among_its_figures(saved, tmp_path):
    annotated = shutil.copyfile(saved, tmp_path / "annotated.h5")
    with h5py.File(annotated, "r+") as file:
        file.create_group("notes")
        file["readings"] = np.ones(len(file["case"]))
    contents = contents_of(railload.open_results(annotated))
    np.testing.assert_equal(tuple(contents.read_figures()), tuple(Figures.of(contents.cases)))


def test_the_commands_take_a_saved_file(saved, cli):
    assert cli("compare", saved, "--json").json["cases"]
    assert cli("export", saved, "-o", "rows.csv").code == 0
    assert cli("report", saved, "-o", "report.html").code == 0
    assert "a short run with a stop" in Path("report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("version", VERSIONS)
def test_a_saved_scenario_still_gives_its_columns(version, monkeypatch):
    monkeypatch.chdir(HERE / str(version))
    then = railload.open_results("run.h5")
    for scenario in ("scenario.toml", then.scenario):
        now = railload.run(scenario)
        assert set(now.to_dataframe()) >= set(then.to_dataframe())
        assert set(now.summary) >= set(then.summary)
        assert now.to_dataframe()["time"].equals(then.to_dataframe()["time"])


@pytest.mark.parametrize("kind", ["truncation"])
def test_a_saved_truncation_has_the_roots_of_its_factors(saved):
    found = railload.open_results(saved).summary
    assert len(found["roots"]) == len(found["series"]) >= 3
    for roots, series in zip(found["roots"], found["series"], strict=True):
        # Late in a series only the slowest root is left.
        ratio = series["y"][-1] / series["y"][-2]
        assert np.log(ratio) / found["step_s"] == pytest.approx(roots["roots_per_s"][0], rel=1e-3)


def keys_of(model, path):
    for name, field in model.model_fields.items():
        inner = table_in(field.annotation)
        yield from keys_of(inner, f"{path}{name}.") if inner else [path + name]


def public_names():
    names = [*keys_of(railload.Scenario, "scenario "), *keys_of(SectionFile, "section ")]
    for name, command in typer.main.get_command(app).commands.items():
        flags = (flag for each in command.params for flag in each.opts if flag.startswith("-"))
        names += [f"railload {name} {flag}" for flag in flags]
    for module in (railload, railload.plots, simcore):
        for name in module.__all__:
            member = getattr(module, name)
            names.append(f"{module.__name__}.{name}")
            if inspect.isfunction(member):
                names += [f"{names[-1]}({each})" for each in inspect.signature(member).parameters]
    for kind in python_api.result_classes():
        names += [f"railload.{kind.__name__}.{name}" for name in python_api.members_of(kind)]
    return names


def test_the_public_names_are_those_that_are_promised():
    """Add a line to publish a name. None may ever be taken out."""
    promised = (HERE / "promised.txt").read_text(encoding="utf-8").splitlines()
    assert set(public_names()) == set(promised)
