"""CPU seconds of statsmodels' least squares with HC3 errors, on data that are in memory: regression.py ROWS PREDICTORS"""
import json
import sys
import time

import numpy as np
import statsmodels.api as sm

row_count, predictor_count = map(int, sys.argv[1:])
generator = np.random.default_rng(1)
x = generator.standard_normal((row_count, predictor_count))
y = x.sum(axis=1) + generator.standard_normal(row_count)
seconds = {}
for covariance in ["nonrobust", "HC3"]:
    start = time.process_time()
    fit = sm.OLS(y, sm.add_constant(x)).fit(cov_type=covariance)
    fit.bse, fit.pvalues, fit.rsquared
    seconds[covariance] = time.process_time() - start
print(json.dumps(seconds))
