/** How the alternatives nest the benchmark and one another. */
import { AnalysisError } from '../../../contract/errors.ts';
import { computeSquaredLossDifference } from '../../../econometrics/evaluation/accuracy.ts';
import type { Chains } from '../../../econometrics/evaluation/nested/joint-statistics.ts';
import { range, sum } from '../../../numerics/statistics.ts';
import { createInvalidOptionError } from '../../option-errors.ts';
import { createNotNestedError } from '../nested-inputs.ts';
import type { NestedComparison } from './inputs.ts';
import type { NestedModelsTestOptions } from './options.ts';

/** @throws {AnalysisError} If two models forecast alike, or an alternative is known not to nest the benchmark. */
export function requireAlternatives({ labels, errors, nesting }: NestedComparison, option: string): void {
  for (let m = 1; m < labels.length; m++) {
    const duplicateIndex = errors.findIndex(
      (other, i) => i < m && computeSquaredLossDifference(other, errors[m]).every((gap) => gap === 0),
    );
    if (duplicateIndex >= 0) {
      const message = `The forecasts of ${labels[duplicateIndex]} and ${labels[m]} are identical.`;
      throw new AnalysisError({
        code: 'constant-loss-difference',
        message,
        remedy: 'Leave one of them out.',
        place: { option },
      });
    }
    if (nesting && !nesting[m][0])
      throw createNotNestedError(
        `${labels[m]} does not nest the benchmark, ${labels[0]}.`,
        option,
        'Put the smallest model first, and give every other all of its regressors.',
      );
  }
}

/** From the smallest alternative up, each joins the first chain whose last model it nests. */
function detectChains(count: number, isLarger: (first: number, second: number) => boolean): Chains {
  const all = range(0, count - 1);
  const countNested = (m: number): number => all.filter((other) => isLarger(m, other)).length;
  const chains: number[][] = [];
  for (const m of all.toSorted((a, b) => countNested(a) - countNested(b))) {
    const chain = chains.find((candidateChain) => isLarger(m, candidateChain[candidateChain.length - 1]));
    if (chain) chain.push(m);
    else chains.push([m]);
  }
  return chains;
}

/** @throws {AnalysisError} If the structure asked for is known to be wrong. */
export function resolveNestingChains(
  { labels, nesting }: NestedComparison,
  structure: NestedModelsTestOptions['structure'],
): Chains {
  const count = labels.length - 1;
  const isLarger = (first: number, second: number): boolean =>
    nesting !== undefined && nesting[first + 1][second + 1] && !nesting[second + 1][first + 1];
  if (structure === 'detect') return detectChains(count, isLarger);
  const lengths = structure === 'chain' ? [count] : structure === 'unrelated' ? range(1, count).fill(1) : structure;
  if (sum(lengths) !== count)
    throw createInvalidOptionError(
      'structure',
      `The chain lengths in "structure" sum to ${sum(lengths)}, but there are ${count} alternatives.`,
      'Give lengths that add up to the number of alternatives.',
    );
  const chains = lengths.map((_, k) => range(sum(lengths.slice(0, k)), sum(lengths.slice(0, k + 1)) - 1));
  const invalidIndex = nesting && chains.flatMap((chain) => chain.slice(1)).find((m) => !isLarger(m, m - 1));
  if (invalidIndex === undefined) return chains;
  throw createNotNestedError(
    `${labels[invalidIndex + 1]} does not nest ${labels[invalidIndex]}, but "structure" puts them in one nested sequence.`,
    'structure',
    'Order each chain from small to large, or let the structure be detected.',
  );
}
