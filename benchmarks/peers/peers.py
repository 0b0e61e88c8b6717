"""The peers in Python.

Each takes a problem and lays out its data as it likes, outside the time. It returns a function that takes a tolerance
and gives a row (intercept, x) for each step or output; after cross-validation, one such row and the chosen step.
"""

import numpy as np
import scipy.linalg
import scipy.sparse
from problems import FOLDS
from sklearn import linear_model
from sklearn.model_selection import KFold


def rows_of(intercepts, x):
    return np.hstack([np.reshape(intercepts, (-1, 1)), np.atleast_2d(x)]).astype(float)


def scikit_learn(solver, dtype=np.float64, **options):
    def lay_out(problem):
        a = problem.a.astype(dtype)
        exposure = np.exp(np.zeros(len(problem.b)) if problem.offset is None else problem.offset)

        def logistic(tol):
            model = linear_model.LogisticRegression(solver=solver, l1_ratio=problem.l1_ratio, tol=tol, max_iter=10**5, warm_start=True, **options)
            fits = []
            for total in problem.totals:
                model.set_params(C=1 / total).fit(a, problem.b)
                fits.append(rows_of(model.intercept_, model.coef_))
            return np.concatenate(fits)

        def poisson(tol):
            # It takes no offset, but rates that are weighted by their exposure have the same optimum.
            model = linear_model.PoissonRegressor(solver=solver, alpha=problem.totals[0] / exposure.sum(), tol=tol, max_iter=10**5)
            model.fit(a, problem.b / exposure, exposure)
            return rows_of(model.intercept_, model.coef_)

        return logistic if problem.loss == "logistic" else poisson

    return lay_out


def lasso(problem):
    def fit(tol):
        model = linear_model.Lasso(problem.alphas[0], tol=tol, max_iter=10**5).fit(problem.a, problem.b)
        return rows_of(model.intercept_, model.coef_)

    return fit


def centred_products(a, b):
    """Returns the column means, and A'A and A'b of the centred columns, without a copy of A."""
    means = (np.ones(len(a), a.dtype) @ a).astype(float) / len(a)
    gram = a.T @ a - len(a) * np.outer(means, means)
    return means, gram, ((b - b.mean(axis=0)).astype(a.dtype).T @ a).T.astype(float)


def normal_equations(dtype):
    def lay_out(problem):
        a = problem.a.astype(dtype)

        def fit(_):
            means, gram, moments = centred_products(a, problem.b)
            gram[np.diag_indices_from(gram)] += problem.totals[0]
            x = scipy.linalg.cho_solve(scipy.linalg.cho_factor(gram, overwrite_a=True), moments)
            return rows_of(problem.b.mean(axis=0) - means @ x, x.T)

        return fit

    return lay_out


def lars(problem):
    def fit(_):
        means, gram, moments = centred_products(problem.a, problem.b)
        # With n_samples=1 its penalties are those of the summed loss. The path is linear between its knots.
        knots, _, x = linear_model.lars_path_gram(moments, gram, n_samples=1, alpha_min=problem.totals[-1], method="lasso", max_iter=10**5)
        x = np.array([np.interp(-problem.totals, -knots, coefficient) for coefficient in x])
        return rows_of(problem.b.mean() - means @ x, x.T)

    return fit


def glum(problem):
    import glum
    import tabmat

    if problem.frame is not None:
        a = tabmat.from_df(problem.frame, drop_first=True)
    else:
        a = problem.a.tocsc() if scipy.sparse.issparse(problem.a) else np.asfortranarray(problem.a)
    family = {"squared": "gaussian", "logistic": "binomial"}.get(problem.loss, problem.loss)

    def fit(tol):
        options = {"family": family, "l1_ratio": problem.l1_ratio, "gradient_tol": tol, "max_iter": 10**4}
        if problem.cross_validate:
            folds = KFold(FOLDS, shuffle=True, random_state=0)
            model = glum.GeneralizedLinearRegressorCV(alphas=problem.alphas, cv=folds, **options).fit(a, problem.b)
            return rows_of(model.intercept_, model.coef_), np.abs(problem.alphas - model.alpha_).argmin()
        if len(problem.alphas) == 1:
            model = glum.GeneralizedLinearRegressor(alpha=problem.alphas[0], **options).fit(a, problem.b, offset=problem.offset)
            return rows_of(model.intercept_, model.coef_)
        model = glum.GeneralizedLinearRegressor(alpha=problem.alphas.tolist(), alpha_search=True, **options).fit(a, problem.b)
        return rows_of(model.intercept_path_, model.coef_path_)

    return fit
