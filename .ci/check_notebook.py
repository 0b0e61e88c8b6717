"""Checks an executed notebook, and writes it with each cell's pieces of printed text joined."""

import re
import sys

import nbformat

MOST_BYTES = 500_000
ABSOLUTE_PATH = re.compile(r"(?<![\w.])/(home|root|tmp|usr|var|Users)/")


def joined(outputs):
    result = []
    for output in outputs:
        if result and output.output_type == "stream" and result[-1].get("name") == output.name:
            result[-1].text += output.text
        else:
            result.append(output)
    return result


def faults(notebook, outputs):
    for output in outputs:
        text = output.get("text") or output.get("data", {}).get("text/plain", "")
        if output.output_type == "error" or output.get("name") == "stderr":
            yield f"a cell reported an error: {text or output.evalue}"
        if ABSOLUTE_PATH.search(text):
            yield f"an output holds a path of this machine: {text}"
    if not any("image/png" in output.get("data", {}) for output in outputs):
        yield "no plot was drawn"
    if len(nbformat.writes(notebook)) > MOST_BYTES:
        yield f"it is larger than {MOST_BYTES} bytes"


def main(source, destination):
    notebook = nbformat.read(source, as_version=4)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells:
        cell.outputs = joined(cell.outputs)
    found = list(faults(notebook, [output for cell in cells for output in cell.outputs]))
    if found:
        sys.exit("\n".join(f"{source}: {fault}" for fault in found))
    nbformat.write(notebook, destination)


if __name__ == "__main__":
    main(*sys.argv[1:])
