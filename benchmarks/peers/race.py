"""Times Hessketch beside glmnet, glum, scikit-learn and NumPy, and prints a table in Markdown.

`benchmarks/run peers [REGEX]` starts it, with a pattern that a row's name must start with and the command of a JVM.
Hessketch runs with its defaults. A peer starts at its default tolerance, which is tightened until every objective is
within ACCURATE of ours, or until it is slower than a peer that got there. What each run gave is printed to standard error.
"""

import json
import math
import multiprocessing
import os
import re
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import peers
import scipy.sparse
from problems import FOLDS, adult, fashion_classes, path, policies, real_data, single

HERE = Path(__file__).resolve().parent
ACCURATE = 1e-8
LIMIT_SECONDS = 30
START_SECONDS = 4  # for a peer to start and to lay out its data
PATIENCE_SECONDS = 2  # a contender runs up to three times, but not again after this long
JAVA = sys.argv[2:]
RSCRIPT = os.environ.get("RSCRIPT", str(Path(sys.executable).with_name("Rscript")))


def run(*command, limit=None):
    """Returns the seconds of a whole process, and what it printed."""
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=limit)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.strip()[-300:])
    return time.perf_counter() - start, done.stdout


def fastest(attempt):
    """Repeats a function that returns (seconds, fits, chosen step or None)."""
    start = time.perf_counter()
    results = [attempt()]
    while len(results) < 3 and time.perf_counter() - start < PATIENCE_SECONDS:
        results.append(attempt())
    return min(results, key=lambda result: result[0])


def in_python(lay_out):
    """A peer that runs in a child process, so that it can be stopped."""

    def child(problem, tolerance, pipe):
        def attempt():
            start = time.perf_counter()
            fits = fit(tolerance)
            return time.perf_counter() - start, *(fits if problem.cross_validate else (fits, None))

        warnings.simplefilter("ignore")
        try:
            fit = lay_out(problem)
            pipe.send(fastest(attempt))
        except Exception as failure:
            pipe.send(RuntimeError(repr(failure)))

    def contender(problem, tolerance, limit):
        ours, theirs = multiprocessing.Pipe()
        process = multiprocessing.get_context("fork").Process(target=child, args=(problem, tolerance, theirs))
        process.start()
        result = ours.recv() if ours.poll(limit) else RuntimeError(f"stopped after {limit:.0f} s")
        process.kill()
        process.join()
        if isinstance(result, Exception):
            raise result
        return result

    return contender


def glmnet(from_csv=False):
    def contender(problem, tolerance, limit):
        arrays = {"b": problem.b, "offset": problem.offset, "alphas": problem.alphas, "l1_ratio": problem.l1_ratio}
        source = "csv" if from_csv else "sparse" if scipy.sparse.issparse(problem.a) else "dense"
        if source == "sparse":
            columns = problem.a.tocsc()
            arrays.update(entries=columns.data, rows=columns.indices, starts=columns.indptr)
        elif source == "dense":
            arrays.update(entries=problem.a.T)
        for name, values in arrays.items():
            if values is not None:
                np.ascontiguousarray(values, float).tofile(f"{name}.bin")

        def attempt():
            whole, _ = run(RSCRIPT, HERE / "glmnet.R", problem.loss, tolerance, FOLDS * problem.cross_validate, source, limit=limit)
            seconds, chosen, *fits = np.fromfile("fit.bin")
            return whole if from_csv else seconds, np.reshape(fits, (-1, problem.a.shape[1] + 1)), int(chosen) if problem.cross_validate else None

        return fastest(attempt)

    return contender


def python_process(name):
    def contender(problem, tolerance, limit):
        command = [sys.executable, HERE / "whole.py", name, *problem.penalties[0], tolerance]
        return fastest(lambda: (run(*command, limit=limit)[0], np.load("fit.npy")[None], None))

    return contender


def in_memory(problem):
    """Returns our seconds, and our fit at every step."""
    dense = not scipy.sparse.issparse(problem.a)
    np.save("a.npy", problem.a) if dense else scipy.sparse.save_npz("a.npz", problem.a, compressed=False)
    for name in "b", "penalties", "offset":
        if getattr(problem, name) is not None:
            np.save(f"{name}.npy", getattr(problem, name))
    entrant = "io.github.hessketch.benchmarks.real.Entrant"
    _, printed = run(*JAVA, entrant, "a.npy" if dense else "a.npz", problem.loss, FOLDS * problem.cross_validate)
    return float(printed), np.load("fits.npy")


def our_command(*words):
    def attempt():
        seconds, printed = run(HERE.parents[1] / "hessketch", "solve", *words, "--json")
        report = json.loads(printed)
        return seconds, np.array([[report.get("intercept") or 0, *report["x"]]])

    attempt()  # builds the launcher if need be, and brings the file into the system's cache
    return fastest(attempt)


def from_csv(problem):
    problem.frame.assign(b=problem.b.astype(int), offset=problem.offset).to_csv("table.csv", index=False)
    ridge, l1 = problem.penalties[0]
    model = ["--loss", "poisson", "--intercept", "--ridge", ridge, *(["--l1-penalty", l1] if l1 else [])]
    return our_command("table.csv", "--target", "b", "--offset", "offset", "--categorical", ",".join(problem.frame.columns[4:]), *model)


def from_npy(problem):
    np.save("a.npy", problem.a)
    np.save("b.npy", problem.b)
    return our_command("a.npy", "b.npy")


def scikit_learn(solver, *arguments, **options):
    return in_python(peers.scikit_learn(solver, *arguments, **options)), 1e-4


# name: (the contender, its default tolerance or None)
PEERS = {
    "glmnet": (glmnet(), 1e-7),
    "glum": (in_python(peers.glum), 1e-4),
    "newton-cholesky": scikit_learn("newton-cholesky"),
    "newton-cholesky in float32": scikit_learn("newton-cholesky", np.float32),
    "newton-cg": scikit_learn("newton-cg"),
    "lbfgs": scikit_learn("lbfgs"),
    "liblinear": scikit_learn("liblinear", intercept_scaling=100),  # the scaling all but frees its intercept
    "Lasso": (in_python(peers.lasso), 1e-4),
    "LARS": (in_python(peers.lars), None),
    "NumPy": (in_python(peers.normal_equations(np.float64)), None),
    "NumPy in float32": (in_python(peers.normal_equations(np.float32)), None),
    "pandas with glum": (python_process("glum"), 1e-4),
    "fread with glmnet": (glmnet(from_csv=True), 1e-7),
    "SciPy's dgels": (python_process("dgels"), None),
}
NUMPY = ["NumPy", "NumPy in float32"]
CSV = ["pandas with glum", "fread with glmnet"]

# name: (the problem, its peers, and how we run if not from memory)
ROWS = {
    "fashion-logistic": (lambda: single("logistic", real_data.fashion, ridge=1), ["newton-cholesky", "newton-cholesky in float32", "glum"]),
    "fashion-l1": (lambda: single("logistic", real_data.fashion, l1=10), ["glum", "glmnet"]),
    "fashion-l1-path": (lambda: path("logistic", real_data.fashion, 1e-2), ["glmnet", "glum"]),
    "fashion-lasso-path": (lambda: path("squared", real_data.fashion, 1e-3), ["LARS", "glmnet"]),
    "fashion-ten-outputs": (lambda: single("squared", fashion_classes, ridge=1), NUMPY),
    "diamonds-ridge": (lambda: single("squared", real_data.diamonds, ridge=1e-3), NUMPY),
    "names-poisson": (lambda: single("poisson", real_data.names, ridge=1), ["glum", "newton-cholesky", "glmnet"]),
    "genes-lasso": (lambda: single("squared", real_data.genes, l1=5), ["Lasso", "glmnet"]),
    "wordnet-ridge": (lambda: single("logistic", real_data.wordnet, ridge=1), ["newton-cg", "lbfgs", "glmnet"]),
    "wordnet-l1": (lambda: single("logistic", real_data.wordnet, l1=10), ["liblinear", "glmnet"]),
    "wordnet-l1-path": (lambda: path("logistic", real_data.wordnet, 1e-2), ["glmnet"]),
    "wordnet-l1-deep-path": (lambda: path("logistic", real_data.wordnet, 1e-3), ["glmnet"]),
    "adult-cross-validation": (lambda: path("logistic", adult, 1e-4, ridge_per_l1=1, cross_validate=True), ["glmnet", "glum"]),
    "narrow-poisson-ridge": (lambda: policies("poisson", False, 10, 0), ["glum", "glmnet", "newton-cholesky"]),
    "narrow-gamma-elastic-net": (lambda: policies("gamma", False, 10, 10), ["glum", "glmnet"]),
    "wide-poisson-ridge": (lambda: policies("poisson", True, 10, 0), ["glmnet", "glum"]),
    "wide-poisson-elastic-net": (lambda: policies("poisson", True, 5, 5), ["glmnet", "glum"]),
    "csv-narrow-ridge": (lambda: policies("poisson", False, 10, 0), CSV, from_csv),
    "csv-wide-elastic-net": (lambda: policies("poisson", True, 5, 5), CSV, from_csv),
    "npy-fashion": (lambda: single("squared", real_data.fashion), ["SciPy's dgels"], from_npy),
}


def tighten(name, problem, ours, to_beat):
    """Returns (whether it missed the accuracy, seconds, description) of a peer's last run, or None if it has none."""
    contender, tolerance = PEERS[name]
    result = None
    while True:
        try:
            seconds, fits, chosen = contender(problem, tolerance, to_beat + START_SECONDS)
            steps = slice(None) if chosen is None else [chosen]
            excess = np.max(problem.objectives(fits, steps) / ours[steps] - 1)
        except (RuntimeError, ValueError, subprocess.TimeoutExpired) as failure:
            print(f"  {name}, tolerance {tolerance}: {str(failure)[-200:]}", file=sys.stderr)
            return result
        print(f"  {name}, tolerance {tolerance}: {seconds:.3f} s, excess {excess:.0e}", file=sys.stderr)
        missed = not excess <= ACCURATE
        result = missed, seconds, name + (f", off by {excess:.0e}" if missed else "")
        if not missed or tolerance is None or tolerance < 1e-12 or seconds > to_beat:
            return result
        # glmnet's tolerance is on the objective. The others' is on the gradient, of which the excess is the square.
        digits = math.log10(min(1, excess) / ACCURATE) / (1 if "glmnet" in name else 2)
        tolerance = float(f"{tolerance / 10 ** max(1, round(digits)):.0e}")


def race(build, names, our_way=in_memory):
    problem = build()
    seconds, fits = our_way(problem)
    ours = problem.objectives(fits)
    results = []
    for name in names:
        to_beat = min([LIMIT_SECONDS, *(taken for missed, taken, _ in results if not missed)])
        results += filter(None, [tighten(name, problem, ours, to_beat)])
    if not results:
        return f"{seconds:.2f} | None finished | |"
    _, theirs, peer = min(results)
    return f"{seconds:.2f} | {peer} | {theirs:.2f} | {theirs / seconds:.1f}"


print("| Row | Hessketch, s | Fastest peer | Peer, s | Speed-up |\n|---|---|---|---|---|", flush=True)
root = Path.cwd()
for row, entry in ROWS.items():
    if re.match(sys.argv[1], row):
        with tempfile.TemporaryDirectory(prefix="hessketch") as folder:
            os.chdir(folder)
            try:
                cells = race(*entry)
            except FileNotFoundError as missing:
                cells = f"Not run: {missing.filename} is missing | | |"
            except RuntimeError as failure:
                cells = f"Hessketch failed: {failure!r} | | |"
            os.chdir(root)
        print(f"| `{row}` | {cells} |", flush=True)
