"""Prints the direct VAR's RMSE ratios for output growth in Palmegiani's design. Run from the project's root."""
import numpy as np
import pandas as pd

data = pd.read_csv("examples/data/sw-observables.csv", index_col="date")
values, dates = data.to_numpy(), list(data.index)
WINDOW_LENGTH, MAX_LAGS = 80, 4


def build_regressors(window, lag_count):
    """Row k has a constant and the values from period k + lag_count - 1 back to period k."""
    return np.array([np.r_[1, window[t - lag_count : t][::-1].ravel()] for t in range(lag_count, len(window) + 1)])


def compute_bic(window, lag_count):
    x, y = build_regressors(window, lag_count)[MAX_LAGS - lag_count : -1], window[MAX_LAGS:]
    residuals = y - x @ np.linalg.lstsq(x, y, rcond=None)[0]
    return np.linalg.slogdet(residuals.T @ residuals / len(y))[1] + x.shape[1] * y.shape[1] * np.log(len(y)) / len(y)


errors = []
for origin in range(dates.index("1978Q4"), dates.index("2002Q3") + 1):
    window = values[origin - WINDOW_LENGTH + 1 : origin + 1]
    lag_count = min(range(1, MAX_LAGS + 1), key=lambda count: compute_bic(window, count))
    x = build_regressors(window, lag_count)
    forecasts = [x[-1] @ np.linalg.lstsq(x[:-h], window[lag_count - 1 + h :, 0], rcond=None)[0] for h in range(1, 13)]
    outturns = values[origin + 1 : origin + 13, 0]
    errors.append([outturns - forecasts, outturns - window[:, 0].mean()])
var_rmse, mean_rmse = np.sqrt(np.mean(np.square(errors), axis=0))
print("NumPy", np.__version__, np.round(var_rmse / mean_rmse, 6).tolist())
