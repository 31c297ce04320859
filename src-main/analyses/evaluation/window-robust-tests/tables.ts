import type { Cell, Table } from '../../../contract/result.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { type ModelAveragedForecast, shouldAddEstimationError } from './averaged-forecast.ts';
import type { WindowRobustDesign } from './inputs.ts';
import { windowTestTitles } from './options.ts';
import type { WindowTestFamily, WindowTestResult } from './test-families.ts';

export function formatWindowNullHypothesis({ testInputs: { candidates }, sweep }: WindowRobustDesign): string {
  const [first, second] = candidates.map(({ label }) => label);
  const errors = `the ${sweep.loss === 'absolute' ? 'signs of the ' : ''}errors of ${first}`;
  return {
    'non-nested': `${first} and ${second} have the same expected ${sweep.loss} error`,
    nested: `${second} adds nothing to ${first}`,
    encompassing: `${errors} are orthogonal to the forecasts of ${second}`,
    unbiasedness: `${errors} have a mean of zero`,
    efficiency: `${errors} cannot be predicted from a constant${sweep.instruments.length > 0 ? ', the instruments' : ''} and the forecast`,
    'serial-correlation': `${errors} are orthogonal to the last one known at the origin`,
  }[sweep.test];
}

export function formatWindowRange({ windows, sweep, regressions }: WindowRobustDesign): string {
  const kind = regressions.length === 0 ? 'starts' : `${sweep.scheme} windows`;
  return `${kind} ${regressions.length === 0 ? 'after' : 'of'} ${windows[0]} to ${windows[windows.length - 1]} observations`;
}

export function buildWindowTestsTable(
  design: WindowRobustDesign,
  families: readonly WindowTestFamily[],
  singleWindowTest?: WindowTestResult & { window: number },
): Table {
  const { testInputs, sweep, options, rows } = design;
  const buildRow = (
    label: string,
    { statistic, criticalValues, pValue }: WindowTestResult,
    window: number | null,
  ): Cell[] => [label, statistic, ...criticalValues, pValue, window];
  return {
    id: 'tests',
    title: windowTestTitles[sweep.test],
    columns: [
      { label: 'Test' },
      ...['Statistic', '10%', '5%', '1%'].map((label) => ({ label, decimals: 2 })),
      { label: 'p-value', format: 'p-value' },
      { label: 'Window', format: 'integer' },
    ],
    rows: [
      ...families.flatMap(({ label, sup, average, best }) => [
        buildRow(`${label}, largest`, sup, best.window),
        buildRow(`${label}, average`, average, null),
      ]),
      ...(singleWindowTest
        ? [buildRow(`${families[0].label}, your window alone`, singleWindowTest, singleWindowTest.window)]
        : []),
    ],
    note:
      `${formatSeriesTitle(testInputs.target)} at horizon ${testInputs.horizon}; ${sweep.y.length} observations to ${formatRowPeriod(testInputs.frame, rows.end - 1)}; ${formatWindowRange(design)}. ` +
      `Null hypothesis: at every window, ${formatWindowNullHypothesis(design)}. ${sweep.blockLength ? `Critical values from ${options.draws} random signs on blocks of ${sweep.blockLength} dates` : `${formatCount(sweep.lags, 'Newey–West lag')}; critical values from ${options.draws} simulated paths`}. ` +
      (sweep.test === 'nested'
        ? `One-sided. ${families.length > 1 ? 'ENC-NEW has the critical values of its limit, which needs homoskedastic, uncorrelated errors. ' : ''}`
        : '') +
      'The window of the largest statistic is no estimate of the best window, and changing the trimming after seeing this table is snooping again.',
  };
}

export function buildAveragedForecastsTable(
  design: WindowRobustDesign,
  forecasts: readonly ModelAveragedForecast[],
  origin: string,
  date: string,
): Table {
  const { windows, options } = design;
  const width = options.forecastError === 'regression' ? 'standard error of the regression' : 'out-of-sample RMSE';
  return {
    id: 'averaged-forecasts',
    title: `Forecasts for ${date}, averaged over the windows`,
    columns: ['Model', 'Forecast', 'Lower', 'Upper', 'Lowest window', 'Highest window'].map((label) => ({ label })),
    rows: forecasts.map(({ label, forecast, lower, upper, byWindow }) => {
      const sorted = byWindow.toSorted();
      return [label, forecast, lower, upper, sorted[0], sorted[sorted.length - 1]];
    }),
    note: `Made in ${origin} from the last ${windows[0]} to ${windows[windows.length - 1]} observations. The ${formatLevelPercent(options.coverage)} interval uses the ${width} at the largest window${shouldAddEstimationError(design) ? ', widened for estimation error' : ''}, and takes errors to be normal.`,
  };
}
