/**
 * The limits on MATLAB code. A step is about one token of an executed statement, or one array element that is created or
 * read, so the steps bound both time and memory. The interpreter is synchronous, so one counter serves all models.
 */
import { createLimitError } from './errors.ts';

export const matlabLimits = { steps: 20_000_000, elements: 1_000_000, callDepth: 100, nesting: 100 } as const;

export const charactersPerStep = 4;

let remainingSteps: number = matlabLimits.steps;

/** Called before a model file is read. */
export function resetBudget(): void {
  remainingSteps = matlabLimits.steps;
}

/** Gives one call of a companion program the full limit. A model file that is being read is charged its steps too. */
export function runWithBudget<Result>(work: () => Result): Result {
  const outerSteps = remainingSteps;
  resetBudget();
  try {
    return work();
  } finally {
    remainingSteps += outerSteps - matlabLimits.steps;
  }
}

export function spendSteps(count: number): void {
  remainingSteps -= count;
  if (remainingSteps < 0) throw createLimitError(matlabLimits.steps, 'steps');
}

/** Accounts for an array before it is allocated, and returns its length. */
export function reserveElements(rows: number, columns = 1): number {
  const count = rows * columns;
  if (!(Math.max(count, rows, columns) <= matlabLimits.elements))
    throw createLimitError(matlabLimits.elements, 'elements in an array');
  spendSteps(count + 10);
  return count;
}
