"""Writes time-series.json: python3 test/reference/regression/time-series.py"""
import json
import warnings

import numpy as np
import pandas as pd
import statsmodels.api as sm
from statsmodels.tsa.stattools import adfuller, coint, kpss
from statsmodels.tsa.vector_ar.vecm import VECM

warnings.simplefilter("ignore")
data = pd.read_csv("examples/data/us-quarterly.csv")
output = np.log(data.GDPC1)
cases = {"constant": "c", "trend": "ct"}
unit_root = {
    name: {
        "adf": adfuller(output, 4, code, autolag=None)[:2],
        "rateAdf": adfuller(data.UNRATE, 2, code, autolag=None)[:2],
        "kpss": kpss(output, code, 4)[0],
    }
    for name, code in cases.items()
}
engle_granger = coint(data.GS10, data[["GS1", "TB3MS"]], "c", maxlag=2, autolag=None)[:2]

rates = data[["GS10", "GS1", "TB3MS"]].to_numpy()
vecm = {
    name: VECM(rates, k_ar_diff=2, coint_rank=rank, deterministic=code).fit().predict(4).tolist()
    for name, code, rank in [("restricted-constant", "ci", 2), ("constant", "co", 1)]
}
ratios = 400 * np.log(data[["GDPC1", "PCECC96"]].to_numpy())
levels = VECM(ratios[1:], k_ar_diff=1, coint_rank=1, deterministic="co").fit().predict(4)
vecm["growth"] = np.diff(np.vstack([ratios[-1:], levels]), axis=0).tolist()

frame = pd.DataFrame({"event": (output.diff() < 0).astype(float), "spread": (data.GS10 - data.TB3MS).shift(4)}).dropna()
binary = {}
for name, model in [("probit", sm.Probit), ("logit", sm.Logit)]:
    specification = model(frame.event, sm.add_constant(frame.spread))
    fit = specification.fit(disp=0, tol=1e-14)
    hac = specification.fit(disp=0, tol=1e-14, cov_type="HAC", cov_kwds={"maxlags": 4, "use_correction": False})
    binary[name] = {
        "coefficients": fit.params.tolist(),
        "classical": fit.bse.tolist(),
        "neweyWest": hac.bse.tolist(),
        "pseudoRSquared": fit.prsquared,
        "marginalEffect": fit.get_margeff().margeff[0],
        "lastProbability": fit.predict([[1, (data.GS10 - data.TB3MS).iloc[-1]]])[0],
    }

longley = sm.datasets.longley.load_pandas().data.to_dict("list")
result = {"version": sm.__version__, "unitRoot": unit_root, "engleGranger": engle_granger, "vecm": vecm, "binary": binary, "longley": longley}
with open("test/reference/regression/time-series.json", "w") as file:
    json.dump(result, file)
