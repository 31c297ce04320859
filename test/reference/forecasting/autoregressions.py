"""python3 autoregressions.py > autoregressions.json: AR, VAR and BVAR on the bundled data, 1980Q1 to 1999Q4."""
import json
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels
import statsmodels.api as sm
from scipy import stats
from statsmodels.tsa.ar_model import ar_select_order

data = pd.read_csv(Path(__file__).parents[3] / 'examples/data/sw-observables.csv', index_col=0)
y = data.loc['1980Q1':'1999Q4', ['dy', 'pinfobs', 'robs']].to_numpy()


def lagged(x, lags):
    return np.column_stack([np.ones(len(x) - lags + 1)] + [x[lags - 1 - j:len(x) - j] for j in range(lags)])


def direct(x, target, lags, h):
    """The forecast and its 90% prediction interval."""
    design = lagged(x, lags)
    fit = sm.OLS(x[lags - 1 + h:, target], design[:-h]).fit()
    frame = fit.get_prediction(design[-1:]).summary_frame(alpha=0.1)
    return frame[['mean', 'obs_ci_lower', 'obs_ci_upper']].iloc[0].tolist()


def minnesota(lags, tightness):
    """By the normal equations; the marginal likelihood as the product of one-step predictive densities."""
    n = y.shape[1]
    own = [sm.OLS(y[lags:, j], lagged(y[:, [j]], lags)[:-1]).fit().scale for j in range(n)]
    precision = np.diag([1e-7] + [l ** 2 * s / tightness ** 2 for l in range(1, lags + 1) for s in own])
    mean = np.zeros((1 + n * lags, n))
    mean[1:n + 1] = np.diag([sm.OLS(y[1:, j], lagged(y[:, [j]], 1)[:-1]).fit().params[1] for j in range(n)])
    scale, freedom, total = np.diag(own), n + 2, 0
    design = lagged(y, lags)
    for x, row in zip(design, y[lags:]):
        inflation, error = 1 + x @ np.linalg.solve(precision, x), row - x @ mean
        total += stats.multivariate_t(shape=scale * inflation / (freedom - n + 1), df=freedom - n + 1).logpdf(error)
        precision = precision + np.outer(x, x)
        mean = mean + np.outer(np.linalg.solve(precision, x), error)
        scale, freedom = scale + np.outer(error, error) / inflation, freedom + 1
    x = design[-1]
    width = np.sqrt(np.diag(scale) * (1 + x @ np.linalg.solve(precision, x)) / (freedom - n + 1))
    return {'logMarginalLikelihood': total, 'oneStep': (x @ mean).tolist(), 'scale': width.tolist(), 'freedom': freedom - n + 1}


iterated = sm.tsa.VAR(y).fit(2).forecast_interval(y[-2:], 8, alpha=0.1)
windows = [data[['dy', 'pinfobs', 'robs']].to_numpy()[start:start + 80] for start in range(0, 180, 10)]
print(json.dumps({
    'statsmodels': statsmodels.__version__,
    'directAr': [direct(y[:, [1]], 0, 3, h) for h in (1, 4, 8)],
    'directVar': [[direct(y, target, 2, h) for h in (1, 4, 8)] for target in (0, 1)],
    'iteratedAr': sm.tsa.AutoReg(y[:, 1], 3).fit().forecast(8).tolist(),
    'iteratedVar': np.transpose(iterated, (2, 1, 0)).tolist(),
    'arOrders': [len(ar_select_order(w[:, 1], 6, ic='bic').ar_lags) for w in windows],
    'varOrders': [int(np.argmin(sm.tsa.VAR(w[:, 1:]).select_order(6).ics['bic'][1:])) + 1 for w in windows],
    'bvar': minnesota(2, 0.2),
}))
