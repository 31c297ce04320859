import type { Table } from '../../../contract/result.ts';
import { errorDistributions } from '../../../econometrics/risk/error-distributions.ts';
import type { Estimate, GarchFit } from '../../../econometrics/risk/garch.ts';
import { varianceEquations } from '../../../econometrics/risk/variance-equations.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { formatLevelPercent } from '../../percentages.ts';
import type { NextRisk } from '../formatting.ts';
import { describeReturnDefinition, describeLossConvention } from '../position.ts';
import { buildRiskParameterTable } from '../tables.ts';
import type { GarchSample } from './inputs.ts';

export const garchConfidence = 0.95;
const formulas = {
  garch: 'omega + alpha e² + beta h',
  gjr: 'omega + alpha e² + beta h, plus gamma e² if e is negative',
  egarch: 'exp(omega + alpha (|z| − 0.798) + gamma z + beta log h), where z is e standardised',
};
const distributionNotes = {
  normal: '',
  t: ' The errors have nu degrees of freedom.',
  'skewed-t':
    ' The errors are Fernández–Steel skewed t with nu degrees of freedom; a skew below 1 makes losses the longer tail.',
  laplace: ' The errors fall below their mode with probability p; above a half, losses are the longer tail.',
};

export function buildGarchEstimateTable(
  { options, returns, calendar }: GarchSample,
  fit: GarchFit,
  estimates: readonly Estimate[],
): Table {
  return buildRiskParameterTable(
    'Estimates',
    estimates,
    `Maximum likelihood on ${returns.length} days, ${formatFrameSpan(calendar)}, with sandwich standard errors and ${formatLevelPercent(garchConfidence)} intervals; log likelihood ${fit.logLikelihood.toFixed(2)}. After a day with variance h and return mean + e, the variance is ${formulas[options.variance]}.${options.mean === 'autoregressive' ? " The mean is constant + lag × the previous day's return." : ''}${distributionNotes[options.errors]} ${describeReturnDefinition(options)}`,
  );
}

export function buildNextDayTable(
  { options, calendar }: GarchSample,
  { nextVolatility }: GarchFit,
  next: NextRisk,
): Table {
  return {
    id: 'next-day-risk',
    title: 'The next day',
    columns: ['Tail', 'Volatility', 'Value at risk', 'Expected shortfall'].map((label) => ({ label })),
    rows: [[formatLevelPercent(options.tail), nextVolatility, next.valueAtRisk, next.shortfall]],
    note: `From ${varianceEquations[options.variance].title} with ${errorDistributions[options.errors].title} errors, ${formatFrameSpan(calendar)}. ${describeLossConvention(options)}`,
  };
}
