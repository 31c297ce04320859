import type { Chart } from '../../../contract/chart.ts';
import { formatPeriodCount } from '../../../contract/periods.ts';
import type { WindowChoice } from '../../../econometrics/forecasting/selection/window-search.ts';
import { windowRuleTitles } from '../../../models/selection/window-rules.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { findColumn } from '../../../series/frame.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { buildExtremePeriodLayers } from '../../extreme-periods.ts';
import { formatSeriesSubtitle } from '../../series-labels.ts';
import type { WindowSelectionInputs } from './inputs.ts';
import type { OriginResult } from './tasks.ts';

export function buildHistoryCharts(
  { options, frame }: WindowSelectionInputs,
  origins: readonly number[],
  originResults: readonly OriginResult[],
  gains: Float64Array,
  extremePeriods: readonly ExtremePeriod[],
): Chart[] {
  const [x, title] = [origins.map((t) => frame.periods[t]), windowRuleTitles[options.rules[0]]];
  const pValues = originResults.map(({ breakPValue }) => breakPValue);
  const gain = { subtitle: "The benchmark's squared error less the rule's", size: 'half', y: {} } as const;
  return [
    {
      id: 'window-by-origin',
      title: `${title}: the periods used at each origin`,
      x: { frequency: frame.frequency },
      y: { min: 0 },
      layers: [
        ...buildExtremePeriodLayers(extremePeriods, x[0], x.at(-1)),
        {
          kind: 'line',
          name: 'Whole sample',
          x,
          y: originResults.map(({ periods }) => periods),
          colour: 'muted',
          dashed: true,
        },
        { kind: 'line', name: title, x, y: originResults.map(({ window }) => window), colour: 0, stepped: true },
      ],
    },
    markExtremePeriods(
      {
        id: 'gain-by-origin',
        ...gain,
        title: 'Its gain by origin',
        x: { frequency: frame.frequency },
        layers: [{ kind: 'bars', x, y: gains, colour: 0 }],
      },
      extremePeriods,
    ),
    {
      id: 'gain-against-break-evidence',
      ...gain,
      title: 'Its gain against the evidence of a break',
      x: { label: 'p-value of the break test' },
      layers: [{ kind: 'points', x: pValues, y: gains, colour: 0 }],
    },
  ];
}

export function buildChoiceChart(
  { options, frame }: WindowSelectionInputs,
  { windows, forecasts, best, pilotForecast, pilotWindow }: WindowChoice,
): Chart {
  return {
    id: 'window-choice',
    title: `A window of ${windows[best]} comes closest to the pilot forecast`,
    subtitle: formatSeriesSubtitle(findColumn(frame, options.target)),
    note: `The pilot lets the coefficients drift linearly over the last ${formatPeriodCount(pilotWindow, frame.frequency)}. Windows far apart can give nearly the same forecast.${options.pretest ? ' The closest is used only if the test finds a break.' : ''}`,
    x: { label: 'Periods in the window', integer: true },
    y: { label: 'Forecast' },
    layers: [
      { kind: 'line', name: 'Least squares', x: windows, y: forecasts, colour: 0 },
      { kind: 'line', name: 'Pilot', x: windows, y: windows.map(() => pilotForecast), colour: 1, dashed: true },
      { kind: 'points', name: 'Closest', x: [windows[best]], y: [forecasts[best]], colour: 'ink' },
    ],
  };
}
