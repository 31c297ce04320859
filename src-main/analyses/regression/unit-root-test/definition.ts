import { defineAnalysis } from '../../definition.ts';
import { prepareLevels } from '../levels.ts';
import { requireRowCount } from '../sample.ts';
import { unitRootOptions } from './options.ts';
import { buildUnitRootResult } from './result.ts';
import { getMinRowCount } from './verdict.ts';

export const unitRootTest = defineAnalysis({
  id: 'unit-root-test',
  title: 'Unit-root tests',
  group: 'regression',
  help: 'Should this series be differenced? Runs the augmented Dickey–Fuller, DF-GLS, Phillips–Perron and KPSS tests on its level and its first difference, and gives one verdict with a suggested transformation.',
  references: [
    'Elliott, G., T. J. Rothenberg and J. H. Stock (1996). Efficient tests for an autoregressive unit root. Econometrica 64, 813–836.',
    'Kwiatkowski, D., P. C. B. Phillips, P. Schmidt and Y. Shin (1992). Testing the null hypothesis of stationarity against the alternative of a unit root. Journal of Econometrics 54, 159–178.',
    'MacKinnon, J. G. (1994). Approximate asymptotic distribution functions for unit-root and cointegration tests. Journal of Business and Economic Statistics 12, 167–176.',
    'Ng, S. and P. Perron (2001). Lag length selection and the construction of unit root tests with good size and power. Econometrica 69, 1519–1554.',
  ],
  needs: { data: 'required', model: 'none' },
  options: unitRootOptions,
  presets: [
    {
      id: 'gdp',
      title: 'US real GDP',
      description: 'Its logarithm since 1959.',
      data: ['example:us-quarterly'],
      options: { series: 'GDPC1' },
    },
  ],
  prepare(options, resources) {
    const frame = prepareLevels(resources.data(), [options.series], options);
    requireRowCount(frame, getMinRowCount(options), `A unit-root test with lags=${options.lags}`);
    return { frame, options };
  },
  run: buildUnitRootResult,
});
