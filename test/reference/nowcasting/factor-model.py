"""Writes factor-model.json: statsmodels' DynamicFactorMQ at fixed parameters, for several structures and patterns of gaps."""
import json
import pathlib

import numpy as np
import pandas as pd
import statsmodels
from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

MONTH_COUNT, MONTHLY_COUNT = 48, 5
generator = np.random.default_rng(1)


def build_case(name, quarterly_count, gap_share, **structure):
    months = pd.period_range('2010-01', periods=MONTH_COUNT, freq='M')
    quarters = pd.period_range('2010Q1', periods=MONTH_COUNT // 3, freq='Q')
    monthly = pd.DataFrame(generator.normal(size=(MONTH_COUNT, MONTHLY_COUNT)).round(2), months).add_prefix('m')
    quarterly = pd.DataFrame(generator.normal(size=(len(quarters), quarterly_count)).round(2), quarters).add_prefix('q')
    monthly = monthly.mask(generator.uniform(size=monthly.shape) < gap_share)
    monthly.iloc[:10, 1] = monthly.iloc[15:30, 2] = monthly.iloc[-6:, 3] = monthly.iloc[-4:] = np.nan
    quarterly.iloc[-2:, 0] = quarterly.iloc[5:7, -1] = np.nan
    model = DynamicFactorMQ(monthly, endog_quarterly=quarterly, standardize=False, **structure)
    ranges = {'loading': (-0.8, 0.8), 'L1.eps': (-0.8, 0.9), 'sigma2': (0.2, 1), 'fb(': (0.5, 1), 'L': (-0.15, 0.3)}
    values = [generator.uniform(*next(r for key, r in ranges.items() if each.startswith(key))) for each in model.param_names]
    result = model.smooth(np.round(values, 2))
    factors, series = list(model.factor_names), list(model.endog_names)
    states = list(model.state_names)
    rows = [states.index(factor) for factor in factors]
    lags = structure['factor_orders']
    transition, design = model['transition'], model['design']
    parameters = result.params
    columns = [[states.index(f'L{lag}.{factor}' if lag else factor) for factor in factors] for lag in range(lags)]
    kinds = {each: 'eps_Q' if each.startswith('q') else 'eps_M' for each in series}
    target = design[series.index('q0')]
    ends = [MONTH_COUNT - 4, MONTH_COUNT - 1]
    to_list = lambda column: [None if np.isnan(value) else value for value in column]
    selection = model['selection']
    return {
        'name': name,
        'monthly': {each: to_list(monthly[each]) for each in monthly},
        'quarterly': {each: to_list(quarterly[each]) for each in quarterly},
        'parameters': {
            'factors': factors,
            'transitions': [transition[np.ix_(rows, each)].tolist() for each in columns],
            'innovationCovariance': (selection @ model['state_cov'] @ selection.T)[np.ix_(rows, rows)].tolist(),
            'series': [
                {
                    'name': each, 'mean': 0, 'sd': 1, 'loadings': design[j, rows].tolist(),
                    'idiosyncraticAr': parameters[f'L1.{kinds[each]}.{each}'],
                    'idiosyncraticVariance': parameters[f'sigma2.{each}'],
                }
                for j, each in enumerate(series)
            ],
        },
        'logLikelihood': result.llf,
        'monthlyEstimates': (target @ result.smoothed_state)[-12:].tolist(),
        'nowcasts': [float(target @ result.smoothed_state[:, t]) for t in ends],
        'sds': [float(np.sqrt(target @ result.smoothed_state_cov[:, :, t] @ target)) for t in ends],
    }


names = [f'm{j}' for j in range(MONTHLY_COUNT)]
blocks = {each: ['all'] + (['first'] if each in ('m0', 'm1', 'q0') else []) for each in names + ['q0', 'q1']}
cases = [
    build_case('one factor', 1, 0, factors=1, factor_orders=1),
    build_case('three factors in a VAR(2), 30% gaps', 3, 0.3, factors=1, factor_multiplicities=3, factor_orders=2),
    build_case('two blocks with AR(6) factors', 2, 0.1, factors=blocks, factor_orders=6),
]
output = {'source': f'statsmodels {statsmodels.__version__}', 'cases': cases}
pathlib.Path(__file__).with_suffix('.json').write_text(json.dumps(output) + '\n')
