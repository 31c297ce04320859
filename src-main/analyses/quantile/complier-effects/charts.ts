import type { Chart, Layer } from '../../../contract/chart.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import {
  type EffectEstimate,
  type LevelEffects,
  type ComplierEstimates,
  tailMeasureTitles,
  summariseComplierWeights,
} from './estimates.ts';
import type { ComplierInput } from './inputs.ts';
import type { ComplierFit, ComplierMeasure } from './tasks.ts';

export function buildTreatmentEffectChart(
  input: ComplierInput,
  { effects, asTreated }: ComplierEstimates,
  measure: ComplierMeasure,
): Chart {
  const x = effects.map(({ level }) => 100 * level);
  const listField = (rows: readonly LevelEffects[], field: keyof EffectEstimate): (number | null)[] =>
    rows.map((row) => row[measure]?.[field] ?? null);
  const [lower, upper] = [listField(effects, 'lower'), listField(effects, 'upper')];
  const name = `${formatLevelPercent(input.options.confidence)} ${x.length > 1 ? 'band' : 'interval'}`;
  const interval: Layer =
    x.length > 1
      ? { kind: 'band', name, x, lower, upper, colour: 0, opacity: 0.2 }
      : { kind: 'line', name, x: [x[0], x[0]], y: [lower[0], upper[0]], colour: 0, opacity: 0.4 };
  return {
    id: `treatment-effect/${measure}`,
    title: `Effect on the ${tailMeasureTitles[measure].toLowerCase()}`,
    subtitle: input.options.response,
    size: 'half',
    x: { label: `Share in the ${input.options.tail} tail, per cent` },
    y: {},
    layers: [
      ...(lower.some((end) => end !== null) ? [interval] : []),
      { kind: 'rule', axis: 'y', at: 0 },
      {
        kind: 'line',
        name: 'As treated',
        x,
        y: listField(asTreated, 'estimate'),
        colour: 1,
        dashed: true,
        markers: true,
      },
      { kind: 'line', name: 'Compliers', x, y: listField(effects, 'estimate'), colour: 0, markers: true },
    ],
  };
}

export function buildComplierWeightChart(input: ComplierInput, fit: ComplierFit): Chart {
  const { weights } = fit.weights;
  const shares = new Float64Array(10);
  for (const weight of weights) shares[Math.floor(10 * weight)] += 100 / weights.length;
  const summary = summariseComplierWeights(fit);
  const { instrument, projection } = fit.bandwidths;
  const units = input.rule.standardise ? 'standard deviations' : 'the variables’ units';
  const method =
    projection === null
      ? `Polynomials of degree ${input.rule.degree}.`
      : `Kernel of order ${input.rule.kernelOrder}. Bandwidth, in ${units}: ${projection} for the projection${instrument === null ? '' : ` and ${instrument} for the offer`}.`;
  return {
    id: 'complier-probability',
    title: 'Probability of being a complier',
    note: `The weights average ${formatSharePercent(summary.mean)}; ${formatSharePercent(summary.clippedBelow)} are raised to the lower bound and ${formatSharePercent(summary.clippedAbove)} cut to the upper. ${method}`,
    x: { label: 'Weight', categories: range(0, 9).map((k) => `${k / 10}–${(k + 1) / 10}`) },
    y: { label: 'Per cent of rows', min: 0 },
    layers: [{ kind: 'bars', x: range(0, 9), y: shares, colour: 0 }],
  };
}
