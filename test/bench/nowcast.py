"""statsmodels' DynamicFactorMQ to convergence on the panel in a JSON file, at its default tolerance."""
import json
import sys
import time

import pandas as pd
from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

with open(sys.argv[1]) as file:
    case = json.load(file)
panel = pd.DataFrame(case['columns'], dtype=float)
panel.index = pd.period_range(case['firstMonth'], periods=len(panel), freq='M')
quarterly = panel.loc[panel.index.month % 3 == 0, case['quarterly']]
quarterly.index = quarterly.index.asfreq('Q')
blocks = case.get('blocks')
structure = (
    {'factors': {name: [block for block in blocks if name in blocks[block]] for name in panel}}
    if blocks
    else {'factors': 1, 'factor_multiplicities': case['factors']}
)


def build_model():
    return DynamicFactorMQ(panel.drop(columns=case['quarterly']), endog_quarterly=quarterly, factor_orders=1, **structure)


model = build_model()
start = time.process_time()
parameters = model.fit(return_params=True)
seconds = time.process_time() - start
# A new model has the stationary initial state, which the fit replaces with an estimate.
print(json.dumps({'seconds': seconds, 'logLikelihood': build_model().loglike(parameters)}))
