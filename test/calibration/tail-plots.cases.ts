import { buildThresholdCharts } from '../../src-main/analyses/risk/tail-fit/charts.ts';
import { computeProfileEstimates } from '../../src-main/analyses/risk/tail-fit/intervals.ts';
import { fitTail, prepareTailFitInputs } from '../../src-main/analyses/risk/tail-fit/inputs.ts';
import { tailFitOptions } from '../../src-main/analyses/risk/tail-fit/options.ts';
import type { Chart } from '../../src-main/contract/chart.ts';
import { mean, range } from '../../src-main/numerics/statistics.ts';
import { createTestFrame } from '../support/frames.ts';
import type { CalibrationCase, CalibrationFamily } from './harness.ts';
import { describeDesign, getFilter, simulatePopulation, simulateReturns, type LossDesign } from './loss-designs.ts';
import { excludesValue } from './tail-processes.ts';

/** The population's tail statistics as a function of the threshold, interpolated between tails of 0.1% and 25%. */
function interpolatePopulation(design: LossDesign) {
  const population = simulatePopulation(design);
  const nodes = range(0, 16).map((step) => {
    const count = Math.round((0.25 * population.length) / Math.SQRT2 ** step);
    const { threshold, excesses, pareto, power } = fitTail(population, { count });
    return { threshold, index: power!.index, meanExcess: mean(excesses), shape: pareto.shape, scale: pareto.scale };
  });
  return (statistic: keyof (typeof nodes)[0], threshold: number) => {
    const lowerIndex = Math.max(
      0,
      nodes.slice(0, -1).findLastIndex((node) => node.threshold <= threshold),
    );
    const [left, right] = nodes.slice(lowerIndex);
    const weight = (threshold - left.threshold) / (right.threshold - left.threshold);
    return (1 - weight) * left[statistic] + weight * right[statistic];
  };
}

/** The point of a chart's band at the fraction `position` of its length. */
function readBandPoint(charts: readonly Chart[], id: string, position: number) {
  const { layers } = charts.find((chart) => chart.id === id)!;
  const { x, lower, upper } = layers.find((layer) => layer.kind === 'band')!;
  const index = Math.floor(position * x.length);
  return { x: x[index]!, lower: lower[index], upper: upper[index] };
}

function createPlotCase(design: LossDesign): CalibrationCase {
  const options = tailFitOptions.parse({
    series: 'returns',
    tails: [0.01],
    filter: getFilter(design),
    showLosses: 'positive',
  });
  let population: ReturnType<typeof interpolatePopulation> | undefined;
  return {
    design: `${describeDesign(design)}, thresholds`,
    alternative: 'shape + 0.4, 1.5 × the others',
    nominal: { coverage: options.confidence },
    replicationCount: 200,
    simulate(random, isAlternative) {
      const getTruth = (population ??= interpolatePopulation(design));
      const inputs = prepareTailFitInputs(
        options,
        createTestFrame({ returns: simulateReturns(design, random).returns }, null),
      );
      const [shift, factor] = isAlternative ? [0.4, 1.5] : [0, 1];
      const getShape = (threshold: number) => getTruth('shape', threshold) + shift;
      const [charts, position] = [buildThresholdCharts(inputs), random.uniform()];
      const checkBand = (id: string, getValue: (x: number) => number) => {
        const point = readBandPoint(charts, id, position);
        return excludesValue(point, getValue(point.x));
      };
      const { estimates } = computeProfileEstimates(inputs);
      return {
        '`tail-fit`, shape': excludesValue(estimates.shape, getShape(inputs.fit.threshold)),
        '`tail-fit`, scale': excludesValue(estimates.scale, factor * getTruth('scale', inputs.fit.threshold)),
        'Hill plot': checkBand(
          'hill-plot',
          (count) => factor * getTruth('index', inputs.sample.sorted.at(-1 - count)!),
        ),
        'Mean excess': checkBand('mean-excess', (threshold) => factor * getTruth('meanExcess', threshold)),
        'Stability of the shape': checkBand('shape-stability', getShape),
        'Stability of the scale': checkBand(
          'scale-stability',
          (threshold) => getTruth('scale', threshold) - getShape(threshold) * threshold,
        ),
      };
    },
  };
}

export default {
  title: "A tail's parameters and plots",
  description: `The losses are generated as in the section on extreme losses. The true value is the population value at the same
threshold, and each plot's band is checked at a random point. \`extreme-expectiles\` and \`covar\` draw the same Hill plot
as \`tail-fit\`.`,
  cases: (
    [
      ['independent', 4, 1000],
      ['GARCH', 6, 2500],
    ] as const
  ).map(createPlotCase),
} satisfies CalibrationFamily;
