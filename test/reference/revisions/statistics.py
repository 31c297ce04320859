"""Writes statistics.json: statsmodels on the releases of examples/data/simulated-vintages.csv, picked out with pandas."""
import json
from pathlib import Path

import pandas as pd
import statsmodels
import statsmodels.api as sm
from statsmodels.stats.diagnostic import acorr_ljungbox

here = Path(__file__).parent
table = pd.read_csv(here / '../../../examples/data/simulated-vintages.csv')
table['age'] = [(pd.Period(vintage) - pd.Period(date)).n for vintage, date in zip(table.vintage, table.date)]
table = table[table.date.between('1985Q1', '2009Q4')]
release = {age: rows.set_index('date') for age, rows in table.groupby('age')}


def hac(y, x):
    return sm.OLS(y, x).fit(cov_type='HAC', cov_kwds={'maxlags': 4, 'use_correction': False})


def regression(revision, regressor):
    fit = hac(revision.values, sm.add_constant(regressor.values))
    wald = fit.wald_test([[1, 0], [0, 1]], use_f=False, scalar=True)
    return [*fit.params, fit.bse[1], fit.pvalues[1], float(wald.statistic), float(wald.pvalue)]


def statistics(name, age):
    revision = release[age][name] - release[1][name]
    box = acorr_ljungbox(revision.values, lags=[4]).iloc[0]
    mean = hac(revision.values, [1.0] * len(revision))
    return {
        'moments': [revision.mean(), revision.std(), sm.tsa.acf(revision)[1], revision.abs().mean()],
        'tests': [mean.tvalues[0], mean.pvalues[0], box.lb_stat, box.lb_pvalue],
        'news': regression(revision, release[1][name]),
        'noise': regression(revision, release[age][name]),
    }


eighth = release[8][['dy', 'pinfobs']] - release[1][['dy', 'pinfobs']]
result = {
    'statsmodels': statsmodels.__version__,
    'revisions': [statistics(name, age) for name in ['dy', 'pinfobs'] for age in [2, 8]],
    'correlation': eighth.dy.corr(eighth.pinfobs),
}
(here / 'statistics.json').write_text(json.dumps(result, indent=2) + '\n')
