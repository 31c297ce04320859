import type { Axis, Chart, Layer } from '../../../contract/chart.ts';
import { isCalendarYear } from '../../../contract/measures.ts';
import { formatPeriodCount, getPeriodNoun } from '../../../contract/periods.ts';
import { type ExtremePeriod } from '../../../models/volatility.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { buildExtremePeriodLayers } from '../../extreme-periods.ts';
import { buildPredictiveFan, removeLegendNames } from '../../fan-chart.ts';
import { formatSeriesSubtitle, formatSeriesTitle } from '../../series-labels.ts';
import { applySharedScale } from '../../shared-scale.ts';
import { isOrigin } from '../../real-time.ts';
import { getValueAtOrigin } from '../information-set.ts';
import { scoreNames } from './options.ts';
import { getScoreRatio, type HorizonComparison, type Scoreboard } from './scoreboard.ts';
import { computeLossDifference } from './significance.ts';
import { describeLeader } from './summary.ts';
import { describeOutturns } from './vintage-notes.ts';

const maxPathCount = 120;

export function buildScoreRatioChart(board: Scoreboard, target: number): Chart {
  const { models, targets, horizons, frame } = board.design.setup;
  const comparisons = board.comparisons[target];
  const isSingleHorizon = horizons.length === 1;
  const listRatios = (model: number): (number | null)[] =>
    comparisons.map((comparison) => getScoreRatio(comparison, model, board.benchmark));
  const layers = models.map(({ label }, model): Layer =>
    isSingleHorizon
      ? { kind: 'points', x: [model], y: listRatios(model), colour: model }
      : {
          kind: 'line',
          name: label,
          x: horizons,
          y: listRatios(model),
          colour: model,
          markers: model !== board.benchmark,
          dashed: model === board.benchmark,
        },
  );
  return {
    id: `rmse-by-horizon/${board.design.setup.targets[target].name}`,
    title: describeLeader(board, target),
    subtitle: `${formatSeriesTitle(targets[target])}. ${scoreNames[board.design.options.score].short} relative to ${models[board.benchmark].label}; lower is better`,
    x: isSingleHorizon
      ? { categories: models.map(({ label }) => label) }
      : { label: `Horizon, ${getPeriodNoun(frame.frequency)}`, integer: true },
    y: {},
    layers: isSingleHorizon ? [...layers, { kind: 'rule', axis: 'y', at: 1, dashed: true }] : layers,
  };
}

export function buildCumulativeGainChart(board: Scoreboard, comparison: HorizonComparison): Chart {
  const { target, horizon } = comparison;
  const { setup, origins } = board.design;
  const dates = origins.flatMap((row) => setup.frame.periods[row + horizon] ?? []);
  const lines = setup.models.flatMap(({ label }, model): Layer[] => {
    if (model === board.benchmark) return [];
    let total = 0;
    const differences = computeLossDifference(board.design, comparison, model, board.benchmark).subarray(
      0,
      dates.length,
    );
    return [
      {
        kind: 'line',
        name: label,
        x: dates,
        y: differences.map((gain) => (Number.isNaN(gain) ? NaN : (total += gain))),
        colour: model,
      },
    ];
  });
  return {
    id: `cumulative-gain/${setup.targets[target].name}/horizon-${horizon}`,
    title: `Cumulative gain over ${setup.models[board.benchmark].label}, ${formatPeriodCount(horizon, setup.frame.frequency)} ahead`,
    subtitle: formatSeriesTitle(setup.targets[target]),
    note: `The benchmark's ${scoreNames[board.design.options.score].loss} less the model's, summed up to the date of the outturn. A line rises while its model is winning.`,
    size: 'half',
    x: { frequency: setup.frame.frequency },
    y: {},
    layers: [...lines, { kind: 'rule', axis: 'y', at: 0 }],
  };
}

/** The outturns of some rows, over the shading of the target's extreme periods. */
function buildOutturnLayers(
  { design: { setup } }: Scoreboard,
  target: number,
  { start, end }: { start: number; end: number },
  extremes: readonly ExtremePeriod[],
): Layer[] {
  const { name, values } = setup.targets[target];
  const measure = setup.scoredMeasures[target];
  const rows = range(Math.max(0, start), Math.min(end, values.length) - 1).filter(
    (row) => !measure || !isCalendarYear(measure) || Number.isFinite(values[row]),
  );
  const x = rows.map((row) => setup.frame.periods[row]);
  const targetExtremes = extremes.filter(({ series }) => series === name);
  return [
    ...removeLegendNames(buildExtremePeriodLayers(targetExtremes, x[0], x.at(-1))),
    { kind: 'line', x, y: rows.map((row) => values[row]), colour: 'ink', weight: end - start > 60 ? 'thin' : 'normal' },
  ];
}

/** The forecasts made at one origin whose dates the data reach. */
function listOriginForecasts(
  board: Scoreboard,
  model: number,
  origin: number,
  target: number,
): Parameters<typeof buildPredictiveFan>[1] {
  const { setup, origins } = board.design;
  return setup.horizons.flatMap((horizon, h) => {
    const [period, prediction] = [
      setup.frame.periods[origins[origin] + horizon],
      board.getPrediction(model, origin, target, h),
    ];
    return prediction && period !== undefined ? [{ period, ...prediction }] : [];
  });
}

/** One small chart for each model, on one scale. */
function buildModelPanels(
  idPrefix: string,
  board: Scoreboard,
  target: number,
  note: string,
  buildLayers: (model: number) => Layer[],
): Chart[] {
  const { models, frame, targets } = board.design.setup;
  const subtitle = formatSeriesTitle(targets[target]);
  const x: Axis = { frequency: frame.frequency };
  const size = models.length === 1 ? 'full' : models.length === 2 || models.length === 4 ? 'half' : 'third';
  return applySharedScale(
    models.map(({ label }, model) => ({
      id: `${idPrefix}/${targets[target].name}/${label}`,
      title: label,
      subtitle,
      note,
      size,
      x,
      y: {},
      layers: buildLayers(model),
    })),
  );
}

export function buildHedgehogCharts(board: Scoreboard, target: number, extremes: readonly ExtremePeriod[]): Chart[] {
  const { setup, origins } = board.design;
  const used = range(0, origins.length - 1).filter((origin) => isOrigin(setup, origins[origin]));
  const originStep = Math.ceil(used.length / maxPathCount);
  const shown = used.filter((_, i) => i % originStep === 0);
  const originValues = shown.map((origin) => getValueAtOrigin(setup, target, origins[origin]));
  const rootNote = setup.days ? ', starting from the value in its own vintage' : '';
  const note = `${formatSeriesSubtitle(setup.targets[target])}. Dark line: ${describeOutturns(board.design, target)}. Pale lines: the forecasts made at ${originStep === 1 ? 'each origin' : `one origin in ${originStep}`}${rootNote}.`;
  return buildModelPanels('forecast-paths', board, target, note, (model) => {
    // One line with a NaN gap after each forecast path renders much faster than one line per path.
    const points = shown.flatMap((origin, i) => {
      const start = { period: setup.frame.periods[origins[origin]], point: originValues[i] };
      return [start, ...listOriginForecasts(board, model, origin, target), { ...start, point: NaN }];
    });
    return [
      {
        kind: 'line',
        x: points.map(({ period }) => period),
        y: points.map(({ point }) => point),
        colour: model,
        opacity: 0.7,
        weight: 'thin',
      },
      ...buildOutturnLayers(
        board,
        target,
        { start: origins[0] - 4, end: origins[origins.length - 1] + Math.max(...setup.horizons) + 1 },
        extremes,
      ),
    ];
  });
}

export function buildCompetitionFanCharts(
  board: Scoreboard,
  target: number,
  extremes: readonly ExtremePeriod[],
): Chart[] {
  const { setup, origins, fanOrigin } = board.design;
  const row = origins[fanOrigin];
  const longest = Math.max(...setup.horizons);
  const last = { period: setup.frame.periods[row], value: getValueAtOrigin(setup, target, row) };
  const note = `${formatSeriesSubtitle(setup.targets[target])}. The mean forecast made at ${formatRowPeriod(setup.frame, row)}, with central 30%, 60% and 90% bands. Dark line: ${describeOutturns(board.design, target)}.`;
  return buildModelPanels('forecast-fan', board, target, note, (model) => [
    ...removeLegendNames(buildPredictiveFan(last, listOriginForecasts(board, model, fanOrigin, target), model)),
    ...buildOutturnLayers(board, target, { start: row - Math.max(8, longest), end: row + longest + 1 }, extremes),
  ]);
}
