"""Writes factors.json. The formulas are taken literally: all 2M + 1 frequencies, complex arithmetic, a full SVD."""
import json
import pathlib

import numpy as np
import scipy
import scipy.linalg
import statsmodels.api as sm
from statsmodels.multivariate.pca import PCA

T, N, M, Q, R, MOST = 48, 14, 6, 2, 3, 6
rng = np.random.default_rng(2005)
shocks = rng.standard_normal((T + 2, 2))
shocks = shocks[1:] + 0.6 * shocks[:-1]
data = shocks[1:] @ rng.standard_normal((2, N)) + shocks[:-1] @ rng.standard_normal((2, N)) * 0.6
data = np.round((data + rng.standard_normal((T, N))) * rng.uniform(0.5, 5, N) + rng.uniform(-3, 3, N), 3)


def standardised(values):
    return (values - np.nanmean(values, 0)) / np.nanstd(values, 0, ddof=1)


def components(values):
    fit = PCA(values, ncomp=R)
    every = PCA(values)
    return {
        "shares": np.diff(every.rsquare)[:MOST],
        "factors": np.abs(standardised(fit.factors)),
        "common": fit.projection[:, :2],
        "criteria": (every.ic - every.ic[0])[: MOST + 1].T,
    }


x = standardised(data)
lags = np.arange(-M, M + 1)
thetas = 2 * np.pi * lags / (2 * M + 1)
gamma = lambda k: x[k:].T @ x[: T - k] / T if k >= 0 else gamma(-k).T
spectra = [sum((1 - abs(k) / (M + 1)) * gamma(k) * np.exp(-1j * k * theta) for k in lags) for theta in thetas]
values = np.array([np.linalg.eigvalsh(spectrum)[::-1] for spectrum in spectra])
projectors = [v @ v.conj().T for v in (np.linalg.eigh(spectrum)[1][:, -Q:] for spectrum in spectra)]
inverse = lambda terms, k: np.mean([term * np.exp(1j * k * theta) for term, theta in zip(terms, thetas)], 0).real
common = lambda k: inverse([p @ spectrum for p, spectrum in zip(projectors, spectra)], k)
z = scipy.linalg.eigh(common(0), np.diag(np.diag(gamma(0) - common(0))))[1][:, ::-1][:, :R]
project = lambda h: x @ (common(h) @ z @ np.linalg.inv(z.T @ gamma(0) @ z) @ z.T).T
two_sided = np.array([sum(inverse(projectors, k) @ x[t - k] for k in lags if 0 <= t - k < T) for t in range(T)])
in_units = lambda scores: scores * data.std(0, ddof=1) + data.mean(0)


def counts(eigenvalues, penalty):
    fit = np.log([eigenvalues[k:].sum() / N for k in range(MOST + 1)])
    return [int(np.argmin(fit + c * penalty * np.arange(MOST + 1))) for c in np.arange(1, 101) / 20]


def regression(factors, count, order, h, start=None):
    y = data[:, 0]
    design = np.column_stack([np.ones(T), factors[:, :count]] + [np.roll(y, lag) for lag in range(order)])
    start = max(order - 1, 0) if start is None else start
    return sm.OLS(y[start + h :], design[start : T - h]).fit(), design[-1]


def forecast(factors, count, order, h):
    fit, latest = regression(factors, count, order, h)
    frame = fit.get_prediction(latest).summary_frame(alpha=0.1)
    return [frame["mean"][0], frame["obs_ci_upper"][0]]


pcs = PCA(data).factors
candidates = [(count, order) for count in range(1, MOST + 1) for order in range(5)]
best = [min(candidates, key=lambda each: regression(pcs, *each, h, start=3)[0].bic) for h in (1, 3)]

gaps = [(t, 1) for t in range(10)] + [(20, 5), (T - 1, 2), (T - 1, 3), (T - 2, 3)]
holed = data.copy()
holed[tuple(zip(*gaps))] = np.nan
filled = np.nan_to_num(standardised(holed))
for _ in range(5000):
    u, s, vt = np.linalg.svd(filled - filled.mean(0), full_matrices=False)
    filled = np.where(np.isnan(holed), filled.mean(0) + u[:, :2] * s[:2] @ vt[:2], filled)
filled = filled * np.nanstd(holed, 0, ddof=1) + np.nanmean(holed, 0)

result = {
    "software": f"NumPy {np.__version__}, SciPy {scipy.__version__}, statsmodels {sm.__version__}",
    "data": data,
    "long": components(data),
    "wide": components(data[:12]),
    "spectrum": {"real": spectra[M + 2].real, "imaginary": spectra[M + 2].imag},
    "dynamicEigenvalues": values[M:],
    "dynamicShares": values.mean(0) / values.mean(0).sum(),
    "commonCovariance": common(2),
    "commonShares": np.diag(common(0)) / np.diag(gamma(0)),
    "oneSided": in_units(project(0))[:, 0],
    "twoSided": in_units(two_sided)[:, 0],
    "abcCounts": counts(np.linalg.eigvalsh(gamma(0))[::-1], (N + T) / (N * T) * np.log(N * T / (N + T))),
    "hallinLiskaCounts": counts(values.mean(0), (M**-2 + (M / T) ** 0.5 + 1 / N) * np.log(min(N, M**2, (T / M) ** 0.5))),
    "diffusionIndex": [forecast(pcs, R, 2, h) for h in (1, 3)],
    "byBic": {"choices": best, "forecasts": [forecast(pcs, *each, h) for each, h in zip(best, (1, 3))]},
    "gdfmRegression": [forecast(x @ z, R, 0, h) for h in (1, 3)],
    "gdfmProjection": [in_units(project(h))[-1, 0] for h in (1, 3)],
    "em": {"gaps": gaps, "filled": [filled[gap] for gap in gaps]},
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(result, default=np.ndarray.tolist) + "\n")
