const minStep = 1e-4;
const maxAttempts = 200;

/**
 * Homotopy: solves a family of problems for a weight that rises from 0 to 1, each from the solution of the one before.
 * The step is halved after a failure and doubled after two successes.
 * @param solve Returns undefined if it fails.
 * @returns The last solution and its weight, which is below 1 if the continuation stalled.
 */
export function continueSolution<Solution>(
  start: Solution,
  solve: (weight: number, previous: Solution) => Solution | undefined,
): { solution: Solution; weight: number } {
  let [solution, weight, step, successCount] = [start, 0, 0.5, 0];
  for (let attempt = 0; attempt < maxAttempts && weight < 1 && step >= minStep; attempt++) {
    const trialWeight = Math.min(1, weight + step);
    const trial = solve(trialWeight, solution);
    if (trial === undefined) [step, successCount] = [(trialWeight - weight) / 2, 0];
    else {
      [solution, weight] = [trial, trialWeight];
      if (++successCount % 2 === 0) step *= 2;
    }
  }
  return { solution, weight };
}
