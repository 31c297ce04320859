import { drawBootstrapMultipliers } from '../../../econometrics/regression/bootstrap.ts';
import { fitThresholdAndTail, fitOccurrenceStep } from '../../../econometrics/risk/classes/three-steps.ts';
import { range } from '../../../numerics/statistics.ts';
import { catchAnalysisError } from '../../catch-analysis-error.ts';
import type { Task } from '../../definition.ts';
import { computeClassStatistics, type RiskByClassInputs, type ClassStatistics } from './inputs.ts';

/** One exponential weight for each unit serves all three steps. Draws that cannot be fitted are left out. */
export const classBootstrapTask: Task<RiskByClassInputs, { count: number }, ClassStatistics[]> = {
  name: 'bootstrap',
  execute: (inputs, { count }, random) =>
    range(1, count).flatMap(() => {
      const { portfolio, rule, fit } = inputs;
      const weights = drawBootstrapMultipliers(portfolio.losses.length, 'exponential', random);
      const occurrence = fitOccurrenceStep(portfolio, weights, fit.occurrence);
      if (fit.occurrence?.converged && !occurrence?.converged) return [];
      const draw = catchAnalysisError(() => fitThresholdAndTail(portfolio, weights, occurrence, rule));
      return draw?.tail.converged ? [computeClassStatistics(inputs, draw, weights)] : [];
    }),
};
