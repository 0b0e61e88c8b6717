"""The peers that run as whole processes, from a file in the current folder to fit.npy.

Arguments: `glum RIDGE L1 TOLERANCE`, which reads table.csv, or `dgels`, which reads a.npy and b.npy.
"""

import sys

import numpy as np

if sys.argv[1] == "dgels":
    from scipy.linalg.lapack import dgels, dgels_lwork

    a = np.load("a.npy")
    x = dgels(a, np.load("b.npy"), lwork=int(dgels_lwork(*a.shape, 1)[0]))[1][: a.shape[1]]
    np.save("fit.npy", np.append(0, x))
else:
    import pandas as pd
    from glum import GeneralizedLinearRegressor

    ridge, l1, tolerance = map(float, sys.argv[2:])
    frame = pd.read_csv("table.csv", engine="pyarrow", dtype={f"category{k}": "category" for k in range(8)})
    model = GeneralizedLinearRegressor(
        family="poisson", alpha=(ridge + l1) / len(frame), l1_ratio=l1 / (ridge + l1), gradient_tol=tolerance, drop_first=True
    )
    model.fit(frame.drop(columns=["b", "offset"]), frame["b"], offset=frame["offset"])
    np.save("fit.npy", np.append(model.intercept_, model.coef_))
