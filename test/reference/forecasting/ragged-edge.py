"""Writes ragged-edge.json: a least-squares VAR(2) on 1990Q1 to 2005Q4, smoothed over a ragged edge by statsmodels."""
import json
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.tsa.api import VAR, VARMAX

directory = Path(__file__).parent
data = pd.read_csv(directory / "../../../examples/data/sw-observables.csv", index_col=0)
values = data.loc["1990Q1":"2007Q1", ["dy", "dc", "pinfobs"]].to_numpy().copy()
origin = len(values) - 5
# The origin is 2006Q1. dc is one quarter late, and pinfobs two quarters early.
values[origin + 1 :, 0] = np.nan
values[origin:, 1] = np.nan
values[origin + 3 :, 2] = np.nan

fit = VAR(values[:origin]).fit(2)
factor = np.linalg.cholesky(fit.sigma_u)
parameters = np.r_[fit.params[0], fit.params[1:].T.ravel(), factor[np.tril_indices(3)]]
smoothed = VARMAX(values, order=(2, 0), trend="c").smooth(parameters)
ahead = slice(origin + 1, None)
result = {
    "means": smoothed.smoothed_state[0, ahead].tolist(),
    "deviations": np.sqrt(smoothed.smoothed_state_cov[0, 0, ahead]).tolist(),
}
(directory / "ragged-edge.json").write_text(json.dumps(result, indent=2) + "\n")
