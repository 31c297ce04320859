"""CPU milliseconds that NumPy needs for a panel's lag-window spectra at M + 1 frequencies and their eigenvectors."""
import json
import time

import numpy as np

T, N, M = 80, 113, 8
x = np.random.default_rng(1).standard_normal((T, N))


def spectra_and_eigenvectors():
    ahead = [x[k:].T @ x[: T - k] / T for k in range(M + 1)]
    covariances = np.array([each.T for each in ahead[:0:-1]] + ahead)
    lags = np.arange(-M, M + 1)
    waves = (1 - abs(lags) / (M + 1)) * np.exp(-2j * np.pi * np.outer(np.arange(M + 1), lags) / (2 * M + 1))
    return np.linalg.eigh(np.tensordot(waves, covariances, 1))


times = []
for _ in range(15):
    start = time.process_time()
    spectra_and_eigenvectors()
    times.append(1000 * (time.process_time() - start))
print(json.dumps({"milliseconds": np.median(times)}))
