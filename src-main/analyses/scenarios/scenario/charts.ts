import type { Chart, Colour, Layer, LineLayer } from '../../../contract/chart.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { isAnnualMeasure } from '../../../contract/scenario-operations.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { maxAbsoluteValue } from '../../../numerics/linear-algebra/vectors.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import { countRowsPerYear } from '../../../series/measures.ts';
import { chooseChartSize, fanBandsNote, zeroLine } from '../../dynamics/bands.ts';
import { buildExtremePeriodLayers } from '../../extreme-periods.ts';
import { buildFan } from '../../fan-chart.ts';
import { getQuantile } from '../../forecasting/forecast/outlook.ts';
import { formatLongName } from '../../series-labels.ts';
import { cutOutliers } from '../../shared-scale.ts';
import { baselineName, type Scenario, type ScenarioInputs } from './inputs.ts';
import { type View } from './measures.ts';
import { getHeadlineView, type ViewPoint } from './outlook.ts';
import { getPoints, getViewHistory, type RunView } from './view.ts';

type Points = readonly ViewPoint[];

export interface ChartContext extends Pick<ScenarioInputs, 'data' | 'targetLines'> {
  readonly extremePeriods?: readonly ExtremePeriod[];
  /** Whether the chart holds data from before its x range, which a report can then widen. */
  readonly withEarlierData?: boolean;
  /** How many periods of data are shown. Default: 3 years, and at least as many as are forecast. */
  readonly historyLength?: number;
}

/** The last published point of a view, from which its forecasts are drawn. */
interface Anchor {
  readonly period: number;
  readonly value: number;
}

const maxShockCount = 6;
const maxHistoryLength = 120;

export function buildMeanLine(
  last: Anchor,
  points: Points,
  style: Pick<LineLayer, 'name' | 'colour' | 'dashed' | 'weight'>,
): Layer {
  const ahead = points.filter(({ period }) => period > last.period);
  const x = [last.period, ...ahead.map(({ period }) => period)];
  return { kind: 'line', x, y: [last.value, ...ahead.map(({ mean }) => mean)], ...style };
}

/** The recent data of a view and any target line, with the layers that `buildLayers` draws after them. */
export function buildViewChart(
  { data, targetLines, extremePeriods = [], withEarlierData, historyLength }: ChartContext,
  view: View,
  id: string,
  buildLayers: (last: Anchor) => Layer[],
): Chart {
  const { name, headlineMeasure } = data.series[view.variable];
  const history = getViewHistory(data, view);
  const isAnnual = isAnnualMeasure(view.measure);
  const rowsPerYear = countRowsPerYear(data.frequency);
  const shownCount = historyLength ?? (isAnnual ? 6 : Math.max(12, 3 * rowsPerYear, data.periods.length));
  const [x, y] = [history.periods.slice(-shownCount), history.values.slice(-shownCount)];
  const hasTarget = Object.hasOwn(targetLines, name) && view.measure === headlineMeasure;
  const dataLine: LineLayer = { kind: 'line', name: 'Data', x, y, colour: 'ink' };
  const chart: Chart = {
    id: `${id}/${name}`,
    title: formatLongName(history),
    subtitle: history.unit,
    x: { frequency: isAnnual ? 'annual' : data.frequency },
    y: {},
    layers: [
      ...buildLayers({ period: x.at(-1) ?? NaN, value: y.at(-1) ?? NaN }),
      dataLine,
      ...(hasTarget ? [{ kind: 'rule', axis: 'y', at: targetLines[name], label: 'Target' } as const] : []),
    ],
  };
  const shading = buildExtremePeriodLayers(
    isAnnual ? [] : extremePeriods.filter(({ series }) => series === name),
    x[0],
  );
  const cut = cutOutliers({ ...chart, layers: [...shading, ...chart.layers] });
  if (!withEarlierData) return cut;
  const earlier = { x: history.periods.slice(-maxHistoryLength), y: history.values.slice(-maxHistoryLength) };
  const layers = cut.layers.map((layer) => (layer === dataLine ? { ...dataLine, ...earlier } : layer));
  return { ...cut, x: { ...cut.x, min: x[0] }, layers };
}

/** The bands, which the legend leaves out, and the mean. */
export function buildFanLayers(
  last: Anchor,
  points: Points,
  { name, colour }: { name: string; colour: Colour },
): Layer[] {
  const ahead = points
    .filter(({ period }) => period > last.period)
    .map((point) => ({
      period: point.period,
      point: point.mean,
      getQuantile: (level: number) => getQuantile(point, level) ?? NaN,
    }));
  return buildFan(last, ahead, colour).map((layer) =>
    layer.kind === 'line'
      ? { ...layer, name }
      : layer.kind === 'band'
        ? { ...layer, name: undefined, exportName: layer.name }
        : layer,
  );
}

/** A scenario's fan, with the means of the stages before it. */
export function buildFanChart(
  context: ChartContext,
  view: View,
  { name, conditions, judgements }: Scenario,
  stages: { baseline: Points; conditioned: Points; final: Points },
  colour: number,
): Chart {
  return buildViewChart(context, view, `scenario-fan/${name}`, (last) => {
    return [
      ...buildFanLayers(last, stages.final, { name, colour }),
      ...(conditions.length > 0 && judgements.length > 0
        ? [buildMeanLine(last, stages.conditioned, { name: 'Before judgement', colour, dashed: true })]
        : []),
      ...(conditions.length + judgements.length > 0
        ? [buildMeanLine(last, stages.baseline, { name: baselineName, colour: 'muted', dashed: true })]
        : []),
    ];
  });
}

export function getChartContext({ data, targetLines, forecasts }: RunView): ChartContext {
  return { data, targetLines, extremePeriods: forecasts.fit.extremePeriods };
}

export function chooseSize({ featuredVariables }: RunView): Chart['size'] {
  return chooseChartSize(featuredVariables.length) === 'full' ? 'full' : 'half';
}

export function describeFans({ forecasts: { fit, pathCount } }: RunView): string {
  return `${fanBandsNote} They rest on ${pathCount.toLocaleString('en')} paths, and include ${fit.uncertainty}.`;
}

export function buildScenarioFans(run: RunView, index: number): Chart[] {
  const { conditioned, final } = run.forecasts.scenarios[index];
  return run.featuredVariables.map((variable) => {
    const view = getHeadlineView(run.data, variable);
    const stages = {
      baseline: getPoints(run, run.forecasts.baseline, view),
      conditioned: getPoints(run, conditioned, view),
      final: getPoints(run, final, view),
    };
    return { ...buildFanChart(getChartContext(run), view, run.scenarios[index], stages, index), size: chooseSize(run) };
  });
}

/** The mean of every scenario, for each featured series. */
export function buildComparisonCharts(run: RunView): Chart[] {
  const { baseline, scenarios } = run.forecasts;
  return run.featuredVariables.map((variable) => {
    const view = getHeadlineView(run.data, variable);
    const context = { ...getChartContext(run), historyLength: Math.max(5, Math.ceil(run.data.periods.length / 2)) };
    const chart = buildViewChart(context, view, 'scenario-comparison', (last) => [
      { kind: 'rule', axis: 'x', at: last.period, dashed: true },
      buildMeanLine(last, getPoints(run, baseline, view), { name: baselineName, colour: 'muted', dashed: true }),
      ...scenarios.map(({ final }, i) =>
        buildMeanLine(last, getPoints(run, final, view), { name: run.scenarios[i].name, colour: i }),
      ),
    ]);
    return { ...chart, size: chooseSize(run) };
  });
}

/** What the conditions and the judgements add to the model's forecast of each target. */
export function buildContributionCharts(run: RunView, index: number): Chart[] {
  const { data, forecasts, targetCount } = run;
  const { conditioned, final } = forecasts.scenarios[index];
  const variables = run.featuredVariables.filter((variable) => variable < targetCount);
  return variables.map((variable) => {
    const view = getHeadlineView(data, variable);
    const [own, ...stages] = [final, forecasts.baseline, conditioned, final].map((stage) =>
      getPoints(run, stage, view),
    );
    const x = own.map(({ period }) => period);
    const subtractStages = (later: number, earlier: number): number[] =>
      own.map(({ step }) => {
        const [after, before] = [later, earlier].map(
          (i) => stages[i].find((point) => point.step === step)?.mean ?? NaN,
        );
        return after - before;
      });
    const history = getViewHistory(data, view);
    return {
      id: `scenario-contributions/${run.scenarios[index].name}/${history.name}`,
      title: `${history.name}: what conditions and judgement add`,
      subtitle: `${history.unit}; difference from the baseline`,
      size: variables.length > 1 ? 'half' : 'full',
      x: { frequency: isAnnualMeasure(view.measure) ? 'annual' : data.frequency },
      y: {},
      layers: [
        { kind: 'bars', name: 'Conditions', x, y: subtractStages(1, 0), colour: 0, stacked: true },
        { kind: 'bars', name: 'Judgement', x, y: subtractStages(2, 1), colour: 1, stacked: true },
        { kind: 'line', name: 'Total', x, y: subtractStages(2, 0), colour: 'ink', markers: true },
        zeroLine,
      ],
    };
  });
}

/** The largest of the shocks that the conditions imply; no chart if there are no conditions. */
export function buildShockCharts({ data, forecasts, scenarios }: RunView, index: number): Chart[] {
  const { plausibility } = forecasts.scenarios[index];
  if (!plausibility) return [];
  const { name, conditions } = scenarios[index];
  const periods = data.periods.slice(0, 1 + Math.max(...conditions.map(({ step }) => step)));
  const used = forecasts.fit.shockNames
    .map((shock, j) => ({ shock, y: column(plausibility.shocks, j).slice(0, periods.length) }))
    .filter(({ y }) => maxAbsoluteValue(y) > 1e-6);
  const largest = used.toSorted((a, b) => maxAbsoluteValue(b.y) - maxAbsoluteValue(a.y)).slice(0, maxShockCount);
  const shown = used.filter((each) => largest.includes(each));
  if (shown.length === 0) return [];
  const x = [...periods.keys()];
  return [
    {
      id: `scenario-shocks/${name}`,
      title: `${name}: the shocks that the conditions take`,
      subtitle: 'Means, in standard deviations',
      note: shown.length < used.length ? `The ${shown.length} largest of ${used.length} shocks.` : undefined,
      x: { categories: periods.map((period) => formatPeriod(period, data.frequency)) },
      y: {},
      layers: [...shown.map(({ shock, y }, colour): Layer => ({ kind: 'bars', name: shock, x, y, colour })), zeroLine],
    },
  ];
}
