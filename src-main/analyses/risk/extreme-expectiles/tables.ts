import type { Table } from '../../../contract/result.ts';
import { lpQuantile } from '../../../econometrics/risk/lp-quantiles.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import { formatThreeDigits } from '../formatting.ts';
import { buildEstimateCells, intervalColumns } from '../interval-estimates.ts';
import { toDisplayedLoss } from '../signs.ts';
import { coefficientTitles, extrapolationTitles, getLpQuantileName, type ExpectileInputs } from './inputs.ts';
import { type ExpectileInference, extrapolations } from './intervals.ts';

/** Of Proposition 1. */
export function classifyLimit(limit: number): 'a' | 'b' | 'c' {
  return Math.abs(limit - 1) < 1e-9 ? 'a' : limit > 1 ? 'b' : 'c';
}

export function buildExtremeLossTable(
  { sample, settings }: ExpectileInputs,
  { estimates, note }: ExpectileInference,
): Table {
  const [measureName, base] = [getLpQuantileName(settings.order), getLpQuantileName(settings.baseOrder)];
  return {
    id: 'extreme-loss',
    title: `The ${formatLevelPercent(settings.tail)} ${measureName}`,
    columns: [{ label: 'Estimator' }, { label: 'Estimate' }, ...intervalColumns],
    rows: [
      ...extrapolations.map((name) => [extrapolationTitles[name], ...buildEstimateCells(estimates[name])]),
      ['As observed', ...buildEstimateCells(estimates.sample)],
    ],
    note: `${sample.description} The ${settings.count} largest give Hill's index, by which the benchmark extrapolates the sample's ${measureName} and the next row its quantile. ExtraM-I, II and III extrapolate the ${base}, and convert it by the multiplier at the threshold, at the extreme level and in the limit. ExtraM-II is not consistent, and has no interval. ${note}`,
  };
}

export function buildTransitionTable(
  { settings, figures, share }: ExpectileInputs,
  { estimates, note }: ExpectileInference,
  validBelow: number,
): Table {
  const [measureName, base] = [getLpQuantileName(settings.order), getLpQuantileName(settings.baseOrder)];
  const toProbabilityOrNull = (tail: number): number | null => (tail < 1 ? tail : null);
  const rows = (['intermediate', 'extreme', 'limit'] as const).map((name) => {
    const tail = name === 'intermediate' ? share : settings.tail;
    return [
      coefficientTitles[name],
      ...buildEstimateCells(estimates[name]),
      toProbabilityOrNull(tail),
      toProbabilityOrNull(figures[name] * tail),
    ];
  });
  const order = {
    a: 'the two measures meet far in the tail',
    b: `far in the tail the ${measureName} is the larger`,
    c: `far in the tail the ${measureName} is the smaller; the paper's main text leaves this case to its supplement`,
  }[classifyLimit(figures.limit)];
  return {
    id: 'equivalent-tail-probabilities',
    title: 'Tail probabilities that give the same loss',
    columns: [
      { label: 'Multiplier' },
      { label: 'Estimate', decimals: 3 },
      ...intervalColumns.map((column) => ({ ...column, decimals: 3 })),
      ...[base, measureName].map((name) => ({ label: `Tail of ${name}`, format: 'percent' as const, decimals: 3 })),
    ],
    rows: [
      ...rows,
      [
        'Dual, at the threshold',
        ...buildEstimateCells(estimates.dual),
        toProbabilityOrNull(share / figures.dual),
        share,
      ],
    ],
    note: `The ${base} at a tail probability ε equals the ${measureName} at the multiplier times ε; the dual starts from the ${measureName}. This is case (${classifyLimit(figures.limit)}) of Zhong and Hou's Proposition 1: ${order}. In the sample that order holds for tails below ${formatSharePercent(validBelow)}, checked as far out as the threshold. The multiplier at the extreme level is not consistent, and has no interval. ${note}`,
  };
}

export function buildTailShapeTable(
  { options, sample, settings, share }: ExpectileInputs,
  { estimates, note }: ExpectileInference,
  equivalent: Record<'sample' | 'limit', number | null>,
): Table {
  return {
    id: 'tail-shape',
    title: 'The shape of the tail',
    columns: [{ label: 'Measure' }, { label: 'Estimate' }, ...intervalColumns],
    rows: [
      ["Hill's index", ...buildEstimateCells(estimates.index)],
      ['PELVE at the threshold', equivalent.sample, null, null],
      ['PELVE in the limit', equivalent.limit, null, null],
    ],
    note: `From the ${settings.count} largest of ${sample.losses.length.toLocaleString('en')} losses, those beyond ${formatThreeDigits(toDisplayedLoss(options, lpQuantile(sample.sorted, 1, share)))}. PELVE multiplies the tail probability when expected shortfall replaces value at risk; Basel's move from 1% to 2.5% takes it to be 2.5. ${note}`,
  };
}
