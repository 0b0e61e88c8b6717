"""Builds one benchmark problem, and saves it as FOLDER/NAME_a.npy (or .npz if sparse) and FOLDER/NAME_b.npy.

Arguments: FOLDER NAME. Exits with 3, after naming the file, if the problem's data is not there.
"""

import csv
import gzip
import os
import sys
from pathlib import Path

import numpy as np
import scipy.sparse
from sklearn.feature_extraction.text import TfidfVectorizer

FASHION = Path(os.environ.get("FASHION_MNIST", "/usr/share/datasets/fashion-mnist")).resolve()
WORDNET = Path(os.environ.get("WORDNET", "/usr/share/wordnet")).resolve()
OTHERS = Path(os.environ.get("BENCHMARK_DATA", "benchmarks/data")).resolve()


def idx_bytes(name):
    """The entries of an IDX file, whose fourth byte counts the axes, each with a length of four bytes."""
    with gzip.open(FASHION / name) as file:
        content = file.read()
    return np.frombuffer(content[4 + 4 * content[3] :], np.uint8)


def fashion():
    """Pixels in [0, 1], and whether the picture shows a shirt."""
    shirt = idx_bytes("train-labels-idx1-ubyte.gz") == 6
    return idx_bytes("train-images-idx3-ubyte.gz").reshape(len(shirt), -1) / 255, shirt


def wordnet():
    """TF-IDF of the definitions, and whether each defines a noun."""
    definitions, is_noun = [], []
    for part in "noun", "verb", "adj", "adv":
        with open(WORDNET / f"data.{part}") as file:
            for line in file:
                if line[0].isdigit():  # the licence comes first, indented
                    definitions.append(line.partition("| ")[2])
                    is_noun.append(part == "noun")
    return TfidfVectorizer(min_df=2).fit_transform(definitions).sorted_indices(), is_noun


def diamonds(width=1.5, seed=0, columns=1000):
    """Random Fourier features of six standardised measurements, and the logarithm of the price."""
    with open(OTHERS / "diamonds.csv", newline="") as file:
        stones = list(csv.DictReader(file))
    sizes = np.array([[stone[key] for key in ("carat", "depth", "table", "x", "y", "z")] for stone in stones], float)
    sizes -= sizes.mean(axis=0)
    sizes /= sizes.std(axis=0)
    random = np.random.default_rng(seed)
    frequencies = random.standard_normal((6, columns)) / width
    phases = random.uniform(0, 2 * np.pi, columns)
    return np.cos(sizes @ frequencies + phases), np.log([float(stone["price"]) for stone in stones])


def search():
    """A stack: the diamonds' features at four widths of the kernel, and then at a fifth."""
    problems = [diamonds(width, seed, 1000) for seed, width in enumerate([1.2, 1.4, 1.6, 1.8, 1.5])]
    return np.array([a for a, _ in problems]), problems[0][1]


def last_windows(file, width):
    """A stack: a panel's last three windows before its final column, which is b."""
    panel = scipy.sparse.load_npz(OTHERS / file).toarray().astype(float)
    return np.array(np.hsplit(panel[:, -3 * width - 1 : -1], 3)), panel[:, -1]


def cell_windows():
    return last_windows("muscle_cells.npz", 90)


def name_windows():
    return last_windows("baby_names.npz", 45)


def names():
    """log(1 + births) of each name in 100 years, and its births in the next."""
    births = scipy.sparse.load_npz(OTHERS / "baby_names.npz").tocsc()[:, 44:145].toarray(order="C").astype(float)
    return np.log1p(births[:, :-1]), births[:, -1]


def genes():
    """log(1 + expression) in each cell: of 4000 strongly expressed genes, and of the strongest."""
    levels = scipy.sparse.load_npz(OTHERS / "muscle_cells.npz").toarray().astype(float)
    strongest = np.log1p(levels[np.argsort(-levels.mean(axis=1))[:4001]])
    return np.ascontiguousarray(strongest[1:].T), strongest[0]


if __name__ == "__main__":
    folder, name = Path(sys.argv[1]), sys.argv[2]
    builders = [fashion, wordnet, diamonds, names, genes]
    builders += [search, cell_windows, name_windows]
    try:
        matrix, targets = {build.__name__: build for build in builders}[name]()
    except FileNotFoundError as missing:
        print(missing.filename, "is missing")
        sys.exit(3)
    if scipy.sparse.issparse(matrix):
        scipy.sparse.save_npz(folder / f"{name}_a.npz", matrix, compressed=False)
    else:
        np.save(folder / f"{name}_a.npy", matrix)
    np.save(folder / f"{name}_b.npy", np.asarray(targets, float))
