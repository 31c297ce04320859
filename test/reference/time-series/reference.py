"""python3 reference.py, with statsmodels 0.13.5. It reads data.csv and writes statsmodels.json."""
import json
import numpy as np
import statsmodels.api as sm
from statsmodels.tsa.seasonal import STL

data = np.genfromtxt("data.csv", delimiter=",", names=True)
y = data["level"]
filters = sm.tsa.filters
lags = np.column_stack([y[3 - j : len(y) - 8 - j] for j in range(4)])


def smooth_gap(ar1, ar2, cycle, level, slope):
    model = sm.tsa.UnobservedComponents(y, level=True, trend=True, stochastic_level=True, stochastic_trend=True,
                                        autoregressive=2, use_exact_diffuse=True)
    fit = model.smooth([level**2, slope**2, cycle**2, ar1, ar2])
    return {"parameters": dict(ar1=ar1, ar2=ar2, cycleDeviation=cycle, levelDeviation=level, slopeDeviation=slope),
            "logLikelihood": fit.llf, "gap": y - fit.level.smoothed, "variances": fit.level.smoothed_cov}


structural = sm.tsa.UnobservedComponents(data["seasonal"], "lltrend", seasonal=4, use_exact_diffuse=True)
structural_fit = structural.fit(structural.fit(disp=0).params, method="nm", maxiter=2000, xtol=1e-7, ftol=1e-10, disp=0)
result = {
    "hodrickPrescott": filters.hpfilter(y, 1600)[0],
    "oneSided": [filters.hpfilter(y[: t + 1] - y[0], 400000)[0][-1] for t in range(3, len(y))],
    "hamilton": sm.OLS(y[11:], sm.add_constant(lags)).fit(method="qr").resid,
    "baxterKing": filters.bkfilter(y, 6, 32, 12),
    "christianoFitzgerald": filters.cffilter(y, 6, 32)[0],
    "gaps": [smooth_gap(1.3, -0.45, 0.6, 0.5, 0.03), smooth_gap(0.7, 0.1, 0.9, 0.2, 0.1)],
    "structural": {"variances": structural_fit.params, "seasonal": structural_fit.seasonal.smoothed},
    "evenStl": STL(data["seasonal"][:140], 4, seasonal=11, trend=7, low_pass=5, seasonal_deg=0, robust=True,
                   seasonal_jump=2).fit(1, 15).seasonal,
}
with open("statsmodels.json", "w") as file:
    json.dump(result, file, default=lambda array: [float("%.12g" % value) for value in array], separators=(",", ":"))
