"""Times a Gram-based LASSO solver of scikit-learn, run until it reaches a given objective.

Arguments: FOLDER (with a.npy and b.npy), lars or descent, the l1 penalty, the objective.
Writes FOLDER/x.npy and prints the seconds of the run that got there, or of the last one tried.
"""

import sys
import time
import warnings

import numpy as np
from sklearn.linear_model import lars_path_gram, lasso_path

warnings.simplefilter("ignore")
folder, method, penalty, goal = sys.argv[1], sys.argv[2], float(sys.argv[3]), float(sys.argv[4])
a, b = np.load(f"{folder}/a.npy"), np.load(f"{folder}/b.npy")
alpha = penalty / len(b)


def solve(tolerance):
    gram, correlation = a.T @ a, a.T @ b
    if method == "lars":
        # lars_path stops at an absolute penalty of about 1e-7, so the problem is stretched.
        stretch = 1e3 / alpha
        options = {"n_samples": len(b), "method": "lasso", "max_iter": 50_000, "return_path": False}
        return lars_path_gram(stretch * correlation, gram, alpha_min=stretch * alpha, **options)[2] / stretch
    options = {"precompute": gram, "Xy": correlation, "check_input": False, "max_iter": 50_000}
    return lasso_path(a, b, alphas=[alpha], tol=tolerance, **options)[1][:, 0]


for tolerance in (1e-4, 1e-6, 1e-8, 1e-10, 1e-12):
    start = time.perf_counter()
    x = solve(tolerance)
    seconds = time.perf_counter() - start
    reached = np.sum((a @ x - b) ** 2) / 2 + penalty * np.abs(x).sum() <= goal + 1e-12 * (b @ b)
    if reached or method == "lars" or seconds > 4:
        break
np.save(f"{folder}/x.npy", x)
print(seconds)
