"""Makes a notebook the same file, whichever kernel ran it."""

import re
from typing import Any

from nbformat import NotebookNode

EMPTY_HTML = re.compile(r"(\s|</?(div|span|p)\b[^>]*>)*")


def name_gonb(metadata: dict[str, Any]) -> None:
    """Names GoNB as the kernel, so that the notebook opens wherever GoNB is installed."""
    metadata["kernelspec"] = {"display_name": "Go (gonb)", "language": "go", "name": "gonb"}
    metadata["language_info"] = {"file_extension": ".go", "mimetype": "text/x-go", "name": "go"}


def tidy(notebook: NotebookNode) -> None:
    name_gonb(notebook.metadata)
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.cell_type == "code":
            cell.outputs = merge_streams([o for o in cell.outputs if not is_blank(o)])


def is_blank(output: NotebookNode) -> bool:
    """Recognises what a finished progress bar leaves behind."""
    return output.output_type == "display_data" and all(
        isinstance(content, str)
        and (EMPTY_HTML.fullmatch(content) if mime == "text/html" else not content.strip())
        for mime, content in output.data.items()
    )


def merge_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    merged: list[NotebookNode] = []
    for output in outputs:
        if output.output_type == "stream" and merged and merged[-1].get("name") == output.name:
            merged[-1].text += output.text
        else:
            merged.append(output)
    return merged
