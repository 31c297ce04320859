import type { Chart, Layer } from '../../../contract/chart.ts';
import type { Column, Frame } from '../../../contract/data.ts';
import { findColumn, formatRowPeriod, findRowAtOrAfter } from '../../../series/frame.ts';
import type { Runner } from '../../definition.ts';
import { buildFanBands, fanEdges, buildPredictiveFan, removeLegendNames } from '../../fan-chart.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { applySharedScale } from '../../shared-scale.ts';
import { buildGainPathsChart } from '../charts.ts';
import type { SelectedModels } from '../nested-inputs.ts';
import { getAccuracyPValue, type CellTests, type VarTestsResult } from './cells.ts';
import type { VarDesign } from './inputs.ts';
import { type SimulatedFan, getLastOrigin, fanTask } from './tasks.ts';

export function buildRatioChart({ design: { labels, comparison }, tests }: VarTestsResult): Chart {
  const toPoints = (cellTests: readonly CellTests[]): { x: number[]; y: number[] } => ({
    x: cellTests.map(({ horizon }) => horizon),
    y: cellTests.map(({ rmseRatio }) => rmseRatio),
  });
  const lines = [...Map.groupBy(tests, ({ target }) => target)].map(
    ([name, cellTests], colour) => ({ kind: 'line', name, ...toPoints(cellTests), colour }) as const,
  );
  return {
    id: 'rmse-ratio',
    title: `RMSE of ${labels[1]} relative to ${labels[0]}`,
    note: `Below 1, ${labels[1]} was the more accurate. Dots mark a rejection at 10% of equal accuracy in population.`,
    x: { label: 'Horizon', integer: true, min: comparison.horizons[0] },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 1 },
      ...lines,
      { kind: 'points', ...toPoints(tests.filter((test) => (getAccuracyPValue(test) ?? 1) < 0.1)), colour: 'ink' },
    ],
  };
}

export function buildGainCharts(
  { design: { frame, comparison, labels }, cells, simulated }: VarTestsResult,
  target: number,
): Chart[] {
  const kinds = {
    'squared error': cells.map(({ lossGains }) => lossGains),
    'log score': simulated.map(({ scoreGains }) => scoreGains),
  };
  const drawn = Object.entries(kinds).flatMap(([scoreName, all]) => {
    const paths = cells.flatMap(({ horizon, target: cellTarget }, i) => {
      const gains = all[i];
      return cellTarget === target && gains
        ? [{ name: `Horizon ${horizon}`, periods: frame.periods.slice(comparison.firstWindow - 1 + horizon), gains }]
        : [];
    });
    return paths.length > 0 ? [{ what: scoreName, paths }] : [];
  });
  return drawn.map(({ what: scoreName, paths }) =>
    buildGainPathsChart(
      {
        id: `cumulative-gain-in-${scoreName.replaceAll(' ', '-')}/${frame.columns[target].name}`,
        title: `Cumulative gain in ${scoreName}`,
        subtitle: formatSeriesTitle(frame.columns[target]),
        note: `A line rises while ${labels[1]} is winning.`,
        size: drawn.length > 1 ? 'half' : 'full',
      },
      frame.frequency,
      paths,
    ),
  );
}

const minHistoryLength = 8;

/** @param fans The benchmark's and the rival's, which open from row `origin` and reach `steps` ahead. */
function buildFanPanels(
  labels: readonly string[],
  { frame, target, origin, steps }: { frame: Frame; target: Column; origin: number; steps: number },
  fans: readonly Layer[][],
): Chart[] {
  const [start, end] = [Math.max(0, origin - Math.max(minHistoryLength, steps)), origin + steps + 1];
  const outturns: Layer = {
    kind: 'line',
    x: frame.periods.slice(start, end),
    y: target.values.slice(start, end),
    colour: 'ink',
  };
  return applySharedScale(
    fans.map((layers, model) => ({
      id: `forecast-fan/${target.name}/${labels[model]}`,
      title: `Fan chart of ${labels[model]}`,
      subtitle: formatSeriesTitle(target),
      note: `The mean forecast made at ${formatRowPeriod(frame, origin)}, with central 30%, 60% and 90% bands for future shocks and estimation error. Dark line: the outturns.`,
      size: 'half',
      x: { frequency: frame.frequency },
      y: {},
      layers: [...removeLegendNames(layers), outturns],
    })),
  );
}

function buildSimulatedCharts({ frame, comparison, labels }: VarDesign, simulated: readonly SimulatedFan[][]): Chart[] {
  const origin = getLastOrigin(comparison);
  const x = frame.periods.slice(origin);
  return comparison.targets.flatMap((targetIndex, i) => {
    const target = frame.columns[targetIndex];
    const last = target.values[origin];
    const fans = simulated.map((byTarget, model): Layer[] => {
      const { means, edges } = byTarget[i];
      return [
        ...buildFanBands(x, (level) => [last, ...edges.map((step) => step[fanEdges.indexOf(level)])], model),
        { kind: 'line', x, y: [last, ...means], colour: model },
        { kind: 'rule', axis: 'x', at: x[0], dashed: true },
      ];
    });
    return buildFanPanels(labels, { frame, target, origin, steps: x.length - 1 }, fans);
  });
}

/** From the competition's own distributions, at all its horizons. */
function buildRecordedCharts({ record, set, models }: SelectedModels, labels: readonly string[]): Chart[] {
  const { frame, horizons, origins } = record;
  const steps = Math.max(...horizons);
  const lastTested = findRowAtOrAfter(frame, set.periods[set.periods.length - 1]) - set.horizon;
  const origin = Math.max(origins[0], Math.min(lastTested, frame.periods.length - 1 - steps));
  const [target, targetIndex] = [findColumn(frame, set.target.name), record.targets.indexOf(set.target.name)];
  const last = { period: frame.periods[origin], value: target.values[origin] };
  const fans = models.map(({ predictions }, model) => {
    const ahead = horizons.flatMap((horizon, h) => {
      const [prediction, period] = [
        predictions[targetIndex][h][origin - origins[0]],
        frame.periods.at(origin + horizon),
      ];
      return prediction && period !== undefined ? [{ ...prediction, period }] : [];
    });
    return buildPredictiveFan(
      last,
      ahead.toSorted((a, b) => a.period - b.period),
      set.forecasts[model].model ?? model,
    );
  });
  return buildFanPanels(labels, { frame, target, origin, steps }, fans);
}

/** Paths are the one-step model run forward, so they are not the distribution of a direct forecast past that step. */
export async function buildVarTestFanCharts<Prepared extends VarDesign>(
  design: Prepared,
  runner: Runner<Prepared>,
): Promise<Chart[]> {
  const { comparison, selectedModels, labels, options } = design;
  if (selectedModels) return buildRecordedCharts(selectedModels, labels);
  if (options.densityDraws === 0 || (comparison.rival.method === 'direct' && Math.max(...comparison.horizons) > 1))
    return [];
  return buildSimulatedCharts(design, await runner.perform(fanTask, { key: 'fan', input: null, stage: 'Fan charts' }));
}
