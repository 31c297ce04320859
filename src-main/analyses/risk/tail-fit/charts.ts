import type { Chart, Layer } from '../../../contract/chart.ts';
import {
  computeParetoInfluence,
  paretoExcessQuantile,
  type ParetoDistribution,
} from '../../../econometrics/risk/generalised-pareto.ts';
import { computeWeissmanQuantile } from '../../../econometrics/risk/hill.ts';
import { getSmallSampleFactor } from '../../../econometrics/risk/pareto-profile.ts';
import { mean, range, standardDeviation } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import { getLossAxisLabel, toDisplayedChart } from '../signs.ts';
import { buildBandLayers, buildChosenValueRule, buildHillPlot, listTailCounts, type BandPoint } from '../charts.ts';
import { getCriticalValue } from '../loss-sample.ts';
import { fitTail, tailMethodTitles, type TailFit, type TailFitInputs } from './inputs.ts';

/** Normal in logarithms, because the mean of few skewed excesses is more often too low than too high. */
function estimateMeanExcess({ sample, options }: TailFitInputs, { threshold, excesses }: TailFit): BandPoint {
  const average = mean(excesses);
  const computeInfluence = (excess: number): number => excess - average;
  const critical = getCriticalValue(sample, { threshold, computeInfluence }, options.confidence);
  const relativeError = standardDeviation(excesses) / (average * Math.sqrt(excesses.length));
  const factor = Math.exp(critical * getSmallSampleFactor(excesses.length) * relativeError);
  return [average / factor, average, average * factor];
}

/**
 * `scaleWeight` × σ + `shapeWeight` × ξ, with the variance from the inverse information, (1 + ξ)/k × [2σ², −σ; −σ, 1 + ξ].
 * The shape dominates the error, so the band has the asymmetry of a normal interval for log(1 + ξ), whose variance is 1/k.
 */
function estimateParameter(
  { sample, options }: TailFitInputs,
  { threshold, excesses, pareto }: TailFit,
  scaleWeight: number,
  shapeWeight: number,
): BandPoint {
  const combine = ({ scale, shape }: ParetoDistribution): number => scaleWeight * scale + shapeWeight * shape;
  const computeInfluence = (excess: number): number => combine(computeParetoInfluence(pareto, excess));
  const critical = getCriticalValue(sample, { threshold, computeInfluence }, options.confidence);
  const logMargin = (critical * getSmallSampleFactor(excesses.length)) / Math.sqrt(excesses.length);
  const [scaleTerm, shapeFactor] = [scaleWeight * pareto.scale, 1 + pareto.shape];
  const variance = shapeFactor * (2 * scaleTerm * (scaleTerm - shapeWeight) + shapeFactor * shapeWeight ** 2);
  const [lower, estimate, upper] = [-logMargin, 0, logMargin]
    .map((margin) => combine(pareto) + Math.sign(shapeWeight) * Math.sqrt(variance) * Math.expm1(margin))
    .sort((a, b) => a - b);
  return [lower, estimate, upper];
}

const thresholdPlots = [
  {
    id: 'mean-excess',
    title: 'Mean excess',
    subtitle: 'How far the losses beyond a threshold exceed it, on average',
    note: 'Straight from a threshold that is far enough out, and growing with it if the tail is heavy.',
    estimatePoint: estimateMeanExcess,
  },
  {
    id: 'shape-stability',
    title: 'Stability of the shape',
    subtitle: 'Generalised Pareto shape',
    note: 'Take the mildest threshold from which it stays level, given the band.',
    estimatePoint: (inputs: TailFitInputs, fit: TailFit) => estimateParameter(inputs, fit, 0, 1),
  },
  {
    id: 'scale-stability',
    title: 'Stability of the scale',
    subtitle: 'Scale less shape × size of the threshold',
    note: 'Level, too, wherever the law holds.',
    estimatePoint: (inputs: TailFitInputs, fit: TailFit) => estimateParameter(inputs, fit, 1, -fit.threshold),
  },
];

export function buildThresholdCharts(inputs: TailFitInputs): Chart[] {
  const { sample, options, fit } = inputs;
  const { sorted } = sample;
  const fits = listTailCounts(sorted.length, fit.count, 40)
    .flatMap((count) => catchAnalysisError(() => fitTail(sorted, { count })) ?? [])
    .reverse();
  const thresholds = fits.map(({ threshold }) => threshold);
  const charts = thresholdPlots.map(({ estimatePoint, ...text }) =>
    toDisplayedChart(options, 'x', {
      ...text,
      size: 'half',
      x: { label: 'Threshold' },
      y: {},
      layers: [
        ...buildBandLayers(
          thresholds,
          fits.map((each) => estimatePoint(inputs, each)),
        ),
        buildChosenValueRule(fit.threshold),
      ],
    }),
  );
  return fit.power ? [buildHillPlot(sample, fit.count, options.confidence), ...charts] : charts;
}

export function buildTailFitCharts({ sample, options, fit }: TailFitInputs): Chart[] {
  const { threshold, excesses, share, pareto, power } = fit;
  // Plots every one of the 200 largest losses, and about 300 of the rest.
  const stride = Math.ceil(excesses.length / 300);
  const ranks = range(1, excesses.length).filter((rank) => rank <= 200 || rank % stride === 0);
  const losses = ranks.map((rank) => threshold + excesses[excesses.length - rank]);
  const expected = ranks.map((rank) => threshold + paretoExcessQuantile(pareto, rank / (excesses.length + 1)));
  const ends = [threshold, expected[0]];
  const rarest = Math.min(...options.tails, 1 / sample.losses.length);
  const tails = range(0, 40).map((i) => share * (rarest / share) ** (i / 40));
  const buildCurveLayer = (name: string, colour: number, loss: (tail: number) => number): Layer => ({
    kind: 'line',
    name,
    colour,
    x: tails.map(loss),
    y: tails,
  });
  const shares = ranks.map((rank) => (rank * share) / (excesses.length + 1));
  const [quantilePlot, tailPlot]: Chart[] = [
    {
      id: 'quantile-plot',
      title: 'Quantile plot',
      subtitle: 'Losses beyond the threshold',
      note: `Points ${options.showLosses === 'positive' ? 'above' : 'below'} the line are larger losses than the fit expects. The last few always scatter.`,
      size: 'half',
      x: { label: 'Generalised Pareto quantile' },
      y: {},
      layers: [
        { kind: 'line', colour: 'muted', weight: 'thin', x: ends, y: ends },
        { kind: 'points', colour: 0, x: expected, y: losses },
      ],
    },
    {
      id: 'tail-plot',
      title: 'The tail',
      subtitle: 'Probability of a larger loss',
      size: 'half',
      x: { label: getLossAxisLabel(options) },
      y: { logarithmic: true },
      layers: [
        { kind: 'points', name: 'Observed', colour: 'muted', x: losses, y: shares },
        buildCurveLayer(tailMethodTitles.pareto, 0, (tail) => threshold + paretoExcessQuantile(pareto, tail / share)),
        ...(power
          ? [buildCurveLayer(tailMethodTitles.weissman, 1, (tail) => computeWeissmanQuantile(power, tail))]
          : []),
      ],
    },
  ];
  return [toDisplayedChart(options, 'y', quantilePlot), tailPlot].map((chart) => toDisplayedChart(options, 'x', chart));
}
