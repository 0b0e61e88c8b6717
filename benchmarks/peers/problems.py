"""The problems of the race. Each minimises a summed loss + ridge/2 |x|^2 + l1 |x|_1, with a free intercept."""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse
from scipy.special import xlogy
from sklearn.datasets import load_svmlight_file

sys.path.append(str(Path(__file__).parents[1] / "src/main/resources/io/github/hessketch/benchmarks"))
import real_data

FOLDS = 5


@dataclass
class Problem:
    """`penalties` has a row (ridge, l1) for each step. `frame` holds A's columns with the categories not yet expanded."""

    loss: str
    a: object
    b: np.ndarray
    penalties: np.ndarray
    offset: np.ndarray | None = None
    frame: pd.DataFrame | None = None
    cross_validate: bool = False

    def __post_init__(self):
        self.b = np.asarray(self.b, float)
        self.penalties = np.atleast_2d(np.asarray(self.penalties, float))
        self.totals = self.penalties.sum(axis=1)
        self.l1_ratio = self.penalties[0, 1] / (self.totals[0] or 1)
        self.alphas = self.totals / len(self.b)  # the peers penalise the mean loss

    def objectives(self, fits, steps=slice(None)):
        """Takes a row (intercept, x) for each step or output. Poisson and gamma losses count as half the deviance."""
        x, (ridge, l1) = fits[:, 1:], self.penalties[steps].T
        z = (self.a @ x.T).T + fits[:, :1] + (0 if self.offset is None else self.offset)
        b = self.b.T
        if self.loss == "squared":
            terms = 0.5 * (b - z) ** 2
        elif self.loss == "logistic":
            terms = np.logaddexp(0, np.where(b > 0, -z, z))
        elif self.loss == "poisson":
            terms = xlogy(b, b) - b * (z + 1) + np.exp(z)
        else:
            terms = b / np.exp(z) - 1 + z - np.log(b)
        return terms.sum(axis=1) + 0.5 * ridge * (x * x).sum(axis=1) + l1 * np.abs(x).sum(axis=1)


def single(loss, data, ridge=0, l1=0):
    return Problem(loss, *data(), [ridge, l1])


def path(loss, data, depth, ridge_per_l1=0, **options):
    """100 l1 penalties, falling evenly in their logarithm from the least at which x = 0 to `depth` times that."""
    a, b = data()
    l1 = np.abs((np.asarray(b, float) - np.mean(b)) @ a).max() * depth ** np.linspace(0, 1, 100)
    return Problem(loss, a, b, np.outer(l1, [ridge_per_l1, 1]), **options)


def fashion_classes():
    return real_data.fashion()[0], real_data.idx_bytes("train-labels-idx1-ubyte.gz")[:, None] == np.arange(10)


def adult():
    a, labels = load_svmlight_file(real_data.OTHERS / "a8a.libsvm")
    a.indices, a.indptr = a.indices.astype(np.int32), a.indptr.astype(np.int32)
    return a, labels > 0


def policies(loss, wide, ridge, l1, rows=600_000):
    """Synthetic insurance policies: four correlated numbers, and eight categories whose levels grow rarer as 1/k."""
    random = np.random.default_rng(0)
    numbers = (0.3**0.5 * random.standard_normal((rows, 1)) + 0.7**0.5 * random.standard_normal((rows, 4))).round(3)
    frame = pd.DataFrame({f"number{k}": numbers[:, k] for k in range(4)})
    score = numbers @ np.array([0.3, -0.2, 0.1, 0.1])
    counts = [2000, 600, 150, 90] if wide else [120, 90, 50, 40]
    follows = {4: "category0", 6: "category1"}  # nine times in ten, as a region follows a postcode
    for k, count in enumerate(counts + [22, 12, 11, 6]):
        odds = 1 / (3 + np.arange(count))
        level = random.choice(count, rows, p=odds / odds.sum())
        if k in follows:
            level = np.where(random.random(rows) < 0.1, level, frame[follows[k]].cat.codes % count)
        level[:count] = range(count)  # every level occurs
        effects = random.normal(0, 0.25, count) * random.integers(0, 2, count)
        score += effects[level]
        frame[f"category{k}"] = pd.Categorical.from_codes(level, [f"level{j:04}" for j in range(count)])
    indicators = [scipy.sparse.identity(len(c.cat.categories), format="csr")[c.cat.codes, 1:] for _, c in frame.iloc[:, 4:].items()]
    a = scipy.sparse.hstack([numbers, *indicators], format="csr")
    if loss == "gamma":
        return Problem(loss, a, 0.01 + (np.exp(7 + score) * random.gamma(1.5, 1 / 1.5, rows)).round(2), [ridge, l1], frame=frame)
    offset = np.log(random.uniform(0.05, 1, rows)).round(4)
    return Problem(loss, a, random.poisson(np.exp(offset + score - 2)), [ridge, l1], offset, frame)
