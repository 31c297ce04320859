import type { Warning } from '../../../contract/result.ts';
import type { Estimate, GarchFit } from '../../../econometrics/risk/garch.ts';

export function listGarchFitWarnings({ converged, persistence }: GarchFit, estimates: readonly Estimate[]): Warning[] {
  return [
    !converged && {
      code: 'not-converged',
      message: 'The fit did not converge: these are the best estimates found. Try a longer sample or a simpler model.',
    },
    persistence >= 0.9999 && {
      code: 'not-stationary',
      message: `Persistence is ${persistence.toFixed(4)}, so the variance returns to no long-run level. Look for a break in the sample.`,
    },
    estimates[0].standardError === null && {
      code: 'no-standard-errors',
      message: 'There are no standard errors or intervals: an estimate is on its bound, or the likelihood is flat.',
    },
  ].filter((warning) => warning !== false);
}
