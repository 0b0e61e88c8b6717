"""Times a peer on a problem in memory, and prints its least seconds and then its intercept and coefficients.

Arguments: the file of A, the file of b, the peer's name, and its penalties in Hessketch's units, where a loss is a sum.
"""

import sys
import time
import warnings

import numpy as np
import scipy.sparse
from sklearn.linear_model import Lasso, LassoCV, LogisticRegression, PoissonRegressor
from sklearn.model_selection import KFold

TURNS = 3
PATIENCE_SECONDS = 5

warnings.simplefilter("ignore")
a = scipy.sparse.load_npz(sys.argv[1]) if sys.argv[1].endswith(".npz") else np.load(sys.argv[1])
b = np.load(sys.argv[2])
peer, penalties = sys.argv[3], np.array(sys.argv[4:], float)
alphas = penalties / len(b)
descent = {"tol": 1e-10, "max_iter": 20_000}
folds = KFold(5, shuffle=True, random_state=0)

RUNS = {
    "gram": lambda: a.T @ a,
    "newton-cholesky": lambda: LogisticRegression(C=1 / penalties[0], solver=peer, tol=1e-10).fit(a, b),
    "newton-cg": lambda: LogisticRegression(C=1 / penalties[0], solver=peer, tol=1e-7).fit(a, b),
    "liblinear": lambda: LogisticRegression(C=1 / penalties[0], solver=peer, tol=1e-7, penalty="l1").fit(a, b),
    "poisson": lambda: PoissonRegressor(alpha=alphas[0], solver="newton-cholesky", tol=1e-10).fit(a, b),
    "lasso": lambda: Lasso(alphas[0], **descent).fit(a, b),
    "lasso-gram": lambda: Lasso(alphas[0], precompute=True, **descent).fit(a, b),
    # Descent's gap does not close at a penalty of 0, and the active-set method behind LinearRegression is far slower.
    "nnls": lambda: Lasso(alphas[0], precompute=True, positive=True, **descent).fit(a, b),
    # Unless told to, it leaves the Gram matrix out of its final fit, which then takes longer than the folds.
    "lasso-cv": lambda: LassoCV(alphas=alphas, cv=folds, tol=1e-6, precompute=True, n_jobs=-1).fit(a, b),
}

seconds = []
while len(seconds) < TURNS and sum(seconds) < PATIENCE_SECONDS:
    start = time.perf_counter()
    fit = RUNS[peer]()
    seconds.append(time.perf_counter() - start)
chosen = [fit.alpha_ * len(b)] if peer == "lasso-cv" else []
print(min(seconds), *([] if peer == "gram" else np.append(fit.intercept_, fit.coef_)), *chosen)
