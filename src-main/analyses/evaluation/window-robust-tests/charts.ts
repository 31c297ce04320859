import type { Chart, Layer } from '../../../contract/chart.ts';
import type { WindowOutcome } from '../../../econometrics/evaluation/robust/window-sweep.ts';
import { formatSeriesTitle, formatSeriesSubtitle } from '../../series-labels.ts';
import type { ModelAveragedForecast } from './averaged-forecast.ts';
import type { WindowRobustDesign } from './inputs.ts';
import { computeSingleWindowCriticalValue, computeWindowScale, type WindowTestFamily } from './test-families.ts';

const windowAxis = { label: 'Observations in the window', integer: true };

export function buildWindowStatisticChart(
  { windows, sweep, testInputs }: WindowRobustDesign,
  family: WindowTestFamily,
  outcomes: readonly WindowOutcome[],
): Chart {
  const { label, limit, path, sup } = family;
  const signs = limit.process === 'absolute' ? [1, -1] : [1];
  const hasOrdinary = !sweep.blockLength && !limit.process.startsWith('enc-new');
  const ordinary = outcomes.map(
    (outcome) => computeSingleWindowCriticalValue(limit, 0.05) * computeWindowScale(limit, outcome, sweep.y.length),
  );
  const bounds = signs.flatMap((sign): Layer[] => {
    const robust: Layer = {
      kind: 'line',
      name: '5% for the largest',
      x: windows,
      y: windows.map(() => sign * sup.criticalValues[1]),
      colour: 'ink',
      weight: 'thin',
    };
    const alone: Layer = {
      kind: 'line',
      name: '5% for one window',
      x: windows,
      y: ordinary.map((value) => sign * value),
      colour: 'muted',
      dashed: true,
    };
    return hasOrdinary ? [robust, alone] : [robust];
  });
  return {
    id: `statistic-by-window/${label}`,
    title: `The ${label} statistic, by window`,
    subtitle: formatSeriesTitle(testInputs.target),
    note: `The largest-statistic test rejects at 5% if the path crosses a solid line.${limit.process === 'absolute' ? ` Positive values favour ${testInputs.candidates[1].label}.` : ''}`,
    x: windowAxis,
    y: {},
    layers: [...bounds, { kind: 'line', name: label, x: windows, y: path, colour: 0 }],
  };
}

export function buildWindowMseRatioChart(
  { windows, testInputs: { candidates, target } }: WindowRobustDesign,
  ratios: readonly number[],
): Chart {
  return {
    id: 'mse-ratio-by-window',
    title: `The MSE of ${candidates[1].label} over that of ${candidates[0].label}, by window`,
    subtitle: formatSeriesTitle(target),
    note: 'A larger window leaves fewer and later dates to forecast.',
    x: windowAxis,
    y: {},
    layers: [
      { kind: 'line', x: windows, y: ratios, colour: candidates[1].model ?? 1 },
      { kind: 'rule', axis: 'y', at: 1 },
    ],
  };
}

export function buildForecastByWindowChart(
  { testInputs: { target }, windows }: WindowRobustDesign,
  forecasts: readonly ModelAveragedForecast[],
  date: string,
): Chart {
  return {
    id: 'forecast-by-window',
    title: `The forecast for ${date}, by window`,
    subtitle: formatSeriesSubtitle(target),
    note: 'Dashed: the average over the windows, with its interval shaded.',
    x: { label: 'Observations in the window', integer: true },
    y: {},
    layers: forecasts.flatMap(({ label, colour, forecast, lower, upper, byWindow }): Layer[] => {
      const x = [windows[0], windows[windows.length - 1]];
      return [
        { kind: 'band', x, lower: [lower, lower], upper: [upper, upper], colour, opacity: 0.1 },
        { kind: 'line', x, y: [forecast, forecast], colour, dashed: true, weight: 'thin' },
        { kind: 'line', name: label, x: windows, y: byWindow, colour },
      ];
    }),
  };
}
