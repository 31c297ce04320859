/** The figures on which the replication passes or fails. */
import type { Frame } from '../../../src-main/contract/data.ts';
import { mean } from '../../../src-main/numerics/statistics.ts';
import { formatBoundsTable, type Bound } from '../bounds.ts';
import { formatComparisonTable, type Comparison } from '../harness.ts';
import { revised, type estimateFullSample } from './exercise.ts';
import { table4, table7 } from './published.ts';
import { scoreGalvaoRun, type Runs } from './tables.ts';

/** By term: about one and a half to two of the paper's posterior standard deviations. */
const tolerances = { bias: 0.04, persistence: 0.1, noise: 0.03 };
const specifications = ['Metropolis, q = 2', 'Gibbs, q = 2', 'Gibbs, q = 8'];
const knownMisses = {
  'dy, noise; Gibbs, q = 8': { reason: 'the productivity shock explains part of this revision', maxGap: 0.08 },
};

export function compareEstimates(results: Awaited<ReturnType<typeof estimateFullSample>>) {
  const comparisons = specifications.flatMap((specification, i) =>
    results[i].revisions.flatMap(({ variable, release, term, mean: actual }): Comparison[] => {
      const label = `${variable}, ${term}`;
      const published = table4[label]?.[3 * i + 1];
      if (release !== 1 || published === undefined) return [];
      const cell = `${label}; ${specification}`;
      return [{ cell, published, actual, tolerance: tolerances[term], knownMiss: knownMisses[cell] }];
    }),
  );
  return formatComparisonTable(comparisons);
}

export function checkForecasts(data: Frame, runs: Runs) {
  const listRatios = (q: 2 | 8) =>
    Object.entries(table7).flatMap(([name, published]) =>
      [1, 2, 4].map((horizon) => {
        const [conventional, releaseBased] = [runs.conventional, runs[q]].map((run) =>
          scoreGalvaoRun(data, run, name, q, horizon),
        );
        return {
          actual: Math.sqrt(mean(releaseBased.squares) / mean(conventional.squares)),
          published: published[horizon],
        };
      }),
    );
  // The lower limit is two standard errors below 90%.
  const coverages = ([2, 8] as const).map((q): Bound => {
    const lowest = Math.min(...revised.map((name) => scoreGalvaoRun(data, runs[q], name, q, 0).calibration[1]));
    return { label: `Lowest coverage of a 90% backcast interval, q = ${q}`, actual: lowest, min: 80, max: 100 };
  });
  const largestGap = Math.max(...listRatios(2).map(({ actual, published }) => Math.abs(actual - published[0])));
  const ratios = listRatios(8).map(({ actual }) => actual);
  return formatBoundsTable([
    ...coverages,
    { label: "Largest gap from the paper's RMSE ratio, q = 2", actual: largestGap, min: 0, max: 0.15 },
    { label: 'Largest RMSE ratio, q = 8 (the paper has 1.27)', actual: Math.max(...ratios), min: 0, max: 1.27 },
  ]);
}
