import ast

import nbformat
import pytest

import railload
import simcore
from notebooks.refresh import NOTEBOOKS, executed
from railload import plots

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def code_cells(book):
    return [cell for cell in book.cells if cell.cell_type == "code"]


def assert_draws_without_a_warning(book):
    outputs = [output for cell in code_cells(book) for output in cell.outputs]
    assert sum("image/png" in output.get("data", {}) for output in outputs) >= 3
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_the_notebooks_are_found():
    assert len(NOTEBOOKS) == 5


@each_notebook
def test_a_notebook_uses_only_public_names(path):
    cells = code_cells(nbformat.read(path, 4))
    public = {"railload": railload.__all__, "plots": plots.__all__, "simcore": simcore.__all__}
    for node in ast.walk(ast.parse("\n".join(cell.source for cell in cells))):
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert node.attr in public.get(getattr(node.value, "id", ""), [node.attr])
        elif isinstance(node, ast.Import | ast.ImportFrom):
            line = ast.unparse(node)
            if any(own in line for own in ("railload", "scenarios", "simcore", "weather")):
                assert line in {"import railload", "import simcore", "from railload import plots"}


@each_notebook
def test_a_notebook_shows_its_plots_without_being_run(path):
    book = nbformat.read(path, 4)
    assert all(cell.execution_count for cell in code_cells(book))
    assert_draws_without_a_warning(book)
    assert path.stat().st_size < 200_000


@each_notebook
def test_a_notebook_runs_and_draws_without_a_warning(path, tmp_path):
    assert_draws_without_a_warning(executed(path, tmp_path))
