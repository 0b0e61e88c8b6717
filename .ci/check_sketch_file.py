"""Runs a page's read_sketch on a trained file, and recomputes the contraction that training recorded.

Then writes that sketch again with the page's write_sketch.
"""

import json
import re
import sys
from pathlib import Path

import numpy as np


def contraction(sketch, a):
    values = np.linalg.svd(sketch @ np.linalg.qr(a)[0], compute_uv=False)
    return (values[0] - values[-1]) / (values[0] + values[-1])


def main(page, file, panel_file, copy, window):
    names = {}
    for block in re.findall(r"^```python\n(.*?)^```", Path(page).read_text("utf-8"), re.S | re.M):
        exec(block, names)
    sketch = names["read_sketch"](file)

    content = Path(file).read_bytes()
    metadata = json.loads(content[8 : 8 + int.from_bytes(content[:8], "little")])["__metadata__"]
    panel = np.loadtxt(panel_file, delimiter=",")
    assert sketch.shape == (int(metadata["sketch_rows"]), len(panel)), sketch.shape

    # The validation problems are the panel's last windows.
    problems = [panel[:, start : start + window] for start in range(panel.shape[1] - window)]
    held_out = problems[-int(metadata["validation_problems"]) :]
    np.testing.assert_allclose(
        np.median([contraction(sketch, a) for a in held_out]),
        float(metadata["validation_contraction"]),
        rtol=1e-3,
    )

    keyed = Path(page).parent.parent / "models/src/test/resources/io/github/hessketch/models/version-2.safetensors"
    assert names["find_rows"](keyed, ["Doña Ana", "unknown", 35013]) == [1, None, 2]

    columns = sketch.tocsc()
    names["write_sketch"](copy, columns.indices, columns.data, sketch.shape[0])
    assert (names["read_sketch"](copy) != sketch).nnz == 0


if __name__ == "__main__":
    main(*sys.argv[1:5], window=int(sys.argv[5]))
