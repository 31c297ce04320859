import type { Chart } from '../../../contract/chart.ts';
import { computeIntervalRatio } from '../../../econometrics/mcmc/brooks-gelman.ts';
import { column, sliceRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import type { FinalPopulation } from './particle-tasks.ts';

export function buildTemperingChart(populations: readonly FinalPopulation[]): Chart {
  return {
    id: 'tempering-schedule',
    title: "The likelihood's power, from prior to posterior",
    x: { label: 'Stage', integer: true },
    y: { logarithmic: true },
    layers: populations.map(({ stages }, i) => ({
      kind: 'line',
      name: `Population ${i + 1}`,
      x: range(1, stages.length),
      y: stages.map(({ temperature }) => temperature),
      colour: i,
    })),
  };
}

/** The interval ratio of the parameters at `indices`, as the chains grow. */
export function buildBrooksGelmanChart(
  names: readonly string[],
  indices: readonly number[],
  chains: readonly Matrix[],
  steps: number,
): Chart {
  const shares = range(1, 10).map((tenths) => tenths / 10);
  const computeRatio = (index: number, share: number): number | null =>
    computeIntervalRatio(chains.map((chain) => column(sliceRows(chain, 0, Math.ceil(share * chain.rows)), index)));
  return {
    id: 'brooks-gelman',
    title: 'Brooks–Gelman ratios as the chains grow',
    subtitle: 'The pooled 80% interval over its mean length within the chains, which should settle at one',
    x: { label: 'Draws since the burn-in', integer: true },
    y: {},
    layers: [
      { kind: 'rule', axis: 'y', at: 1, dashed: true },
      ...indices.map((index, colour) => ({
        kind: 'line' as const,
        name: names[index],
        x: shares.map((share) => Math.ceil(share * steps)),
        y: shares.map((share) => computeRatio(index, share)),
        colour,
      })),
    ],
  };
}
