"""Solves least squares by LAPACK's dgels, as a process of its own. Arguments: the .npy files of A and b."""

import sys

import numpy as np
from scipy.linalg.lapack import dgels, dgels_lwork

a = np.load(sys.argv[1])
workspace, _ = dgels_lwork(a.shape[0], a.shape[1], 1)
sys.exit(dgels(a, np.load(sys.argv[2]), lwork=int(workspace))[2])
