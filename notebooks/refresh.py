"""Run the notebooks, and keep what they show: `python -m notebooks.refresh [NOTEBOOK ...]`."""

import base64
import io
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from PIL import Image

FOLDER = Path(__file__).absolute().parent
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
_COLOURS = 128


def executed(path: Path, working_folder: Path) -> Any:
    book = nbformat.read(path, 4)
    # With no folders to search, the kernel is this interpreter's and not one that a user set up.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    kernel.ip = "127.0.0.1"
    env = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    env |= {"PYTHONPATH": str(FOLDER.parent), "IPYTHONDIR": str(working_folder / "ipython")}
    client = NotebookClient(book, km=kernel, timeout=600, record_timing=False)
    client.execute(cwd=working_folder, env=env, cleanup_kc=True)
    return book


def refresh(path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        book = executed(path, Path(folder))
    book.metadata.language_info = {"name": "python"}
    for cell in book.cells:
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", {}):
                output.data["image/png"] = _with_few_colours(output.data["image/png"])
    nbformat.write(book, path)


def _with_few_colours(png: str) -> str:
    """A plot then takes a third of the space."""
    picture, packed = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGB"), io.BytesIO()
    picture.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(packed, "PNG", optimize=True)
    return base64.b64encode(packed.getvalue()).decode()


if __name__ == "__main__":
    for each in [*map(Path, sys.argv[1:])] or NOTEBOOKS:
        refresh(each)
