"""Writes the files beside it with NumPy and SciPy, as references for the readers."""

import io
import types
import zipfile

import numpy as np
import scipy.io
import scipy.sparse

A = np.array([[1, 0, 2, 0], [0, 0, 0, 0], [3, 4, 0, 0], [0, 5, 0, 6], [7, 0, 0, 8], [0, 0, 9, 0]])

for form in ["csr", "csc", "coo", "dia"]:
    scipy.sparse.save_npz(f"{form}.npz", scipy.sparse.csr_array(A / 1.0).asformat(form))
# The layout that load_npz reads for any COO array, and that save_npz writes unless it has two axes.
coo = scipy.sparse.coo_array(A / 1.0)
np.savez_compressed("coords.npz", coords=coo.coords, format=b"coo", shape=coo.shape, data=coo.data, _is_array=True)
scipy.sparse.save_npz("bsr.npz", scipy.sparse.bsr_matrix(A, blocksize=(3, 2)))
scipy.sparse.save_npz("stored.npz", scipy.sparse.csr_matrix(A.astype("f4")), compressed=False)
np.savez_compressed("dense.npz", A)
np.savez("two.npz", a=A, b=A[:, 0])
scipy.io.mmwrite("array.mtx", A)
scipy.io.mmwrite("coordinate.mtx", scipy.sparse.coo_array(A / 1.0))
np.save("plain.npy", A / 1.0)
np.save("half.npy", np.array([0.5, -65504, 2.0**-24, 0, np.inf], "f2"))
np.save("objects.npy", np.array([1, None]))
np.save("structured.npy", np.zeros(2, [("a", "f8")]))
for version, array in [(2, np.asfortranarray(A.astype(">i2"))), (3, A.astype("f4"))]:
    with open(f"version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, array, (version, 0))
np.save("family.npy", np.asfortranarray([A, 2 * A, 3 * A], "i1"))
# A zip writer that cannot seek puts each member's size after its data.
written = io.BytesIO()
with zipfile.ZipFile(types.SimpleNamespace(write=written.write, flush=written.flush), "w") as archive:
    with archive.open("a.npy", "w", force_zip64=True) as member:
        np.save(member, A / 1.0)
with open("streamed.npz", "wb") as file:
    file.write(written.getvalue())
