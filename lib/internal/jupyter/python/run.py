"""Executes notebooks without a browser, for `boarding run`."""

import argparse
import re
import signal
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from pages import Site
from tidy import tidy

COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def stop_on_signals() -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)


def read(path: Path) -> NotebookNode:
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
        nbformat.validate(notebook)
    except Exception as error:  # nbformat raises whatever the bad JSON leads to
        sys.exit(f"{path} is not a valid notebook: {str(error).splitlines()[0]}")
    return notebook


def execute(notebook: NotebookNode, folder: Path, kernel: str) -> str:
    """Runs all cells, and returns which one failed and why, if any did."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    started: list[int] = []

    def on_cell_execute(cell_index: int, **_: object) -> None:
        started.append(cell_index)
        stop_on_signals()  # nbclient's own handlers would stop this notebook, and not the batch

    client = NotebookClient(
        notebook,
        kernel_name=kernel,
        record_timing=False,
        resources={"metadata": {"path": str(folder)}},
        # GoNB otherwise reports an error as HTML.
        extra_arguments=["--raw_error"] if kernel == "gonb" else [],
        on_cell_execute=on_cell_execute,
    )
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        try:
            client.execute(stderr=log)
        except CellExecutionError as error:
            outputs = notebook.cells[started[-1]].outputs
            cause = "".join(o.text for o in outputs if o.get("name") == "stderr") + error.evalue
        except RuntimeError as error:  # the kernel died, or did not start
            log.seek(0)
            cause = f"{error}\n{log.read()[-2000:]}"
        else:
            return ""
    place = f"cell {started[-1] + 1} (In[{len(started)}])" if started else "the kernel"
    return f"{place} failed:\n{COLOUR.sub('', cause)}"


def write(notebook: NotebookNode, path: Path) -> None:
    """Replaces the file in one step, so that an interrupt cannot cut it short."""
    path = path.resolve()
    draft = path.with_name(f".{path.name}.new")
    nbformat.write(notebook, draft)
    draft.replace(path)


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--kernel", required=True)
    parser.add_argument("--out", type=Path)
    parser.add_argument("--in-place", action="store_true")
    parser.add_argument("notebooks", nargs="+", type=Path)
    args = parser.parse_args()

    notebooks = [(path, read(path)) for path in args.notebooks]
    site = Site(args.out, args.notebooks) if args.out else None
    status = 0
    for path, notebook in notebooks:
        start = time.monotonic()
        failure = execute(notebook, path.parent, args.kernel)
        seconds = time.monotonic() - start
        print(f"{seconds:7.1f} s  {'FAILED' if failure else 'ok':6}  {path.name}", flush=True)
        tidy(notebook)
        if failure:
            print(f"{path}: {failure.rstrip()}", file=sys.stderr)
            status = 1
        elif args.in_place:
            write(notebook, path)
        if site:
            write(notebook, site.folder / path.name)
            site.add(path, notebook, failed=bool(failure))
    return status


if __name__ == "__main__":
    stop_on_signals()
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(str(error))
