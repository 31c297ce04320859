import type { Warning } from '../../../contract/result.ts';
import { computeLargestRoot } from '../../../econometrics/var/parameters.ts';
import type { ShockDecomposition } from '../../../econometrics/var/structural/decomposition.ts';
import { propagateInPlace } from '../../../econometrics/var/structural/responses.ts';
import type { VarEstimate } from '../../../models/var/estimation.ts';
import type { ExtremePeriod } from '../../../models/volatility.ts';
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { Task } from '../../definition.ts';
import { fitVar, type IdentifiedShocks, type VarFit } from './fit.ts';
import type { ImpulseResponseInputs } from './inputs.ts';
import { readRestrictions } from './restrictions.ts';
import { identifyByFormula, identifyByInstrument, identifyByRestrictions } from './schemes.ts';

export interface StructuralEstimate
  extends
    Omit<IdentifiedShocks, 'decomposition'>,
    Omit<ShockDecomposition, 'innovations'>,
    Pick<VarEstimate, 'rows' | 'logMarginalLikelihood' | 'hyperparameters' | 'warnings'> {
  /** The propagated `innovations`. */
  readonly contributions: Matrix;
  readonly lags: number;
  readonly extremePeriods: readonly ExtremePeriod[];
}

const maxRoots = { leastSquares: 1.005, longRun: 0.98 };

function listRootWarnings({ inputs, pointEstimate }: VarFit): Warning[] {
  const { model, identification } = inputs.options;
  const usesLongRun =
    identification.type === 'long-run' ||
    inputs.restrictions?.set.responses.some(({ horizon }) => horizon === Infinity);
  if (!usesLongRun && model.type !== 'var') return [];
  const root = computeLargestRoot(pointEstimate.coefficients);
  const start = `The largest root of the VAR is ${formatNumber(root, 'fixed', 3)}`;
  if (usesLongRun) {
    const message = `${start}. Long-run restrictions require stationary series, and are unreliable near a unit root: use growth rates or differences of the series that trend.`;
    return root > maxRoots.longRun ? [{ code: 'near-unit-root', message }] : [];
  }
  const message = `${start}, so the responses grow without bound and the bands are unreliable at long horizons.`;
  return root > maxRoots.leastSquares ? [{ code: 'explosive-root', message }] : [];
}

function identifyShocks(fit: VarFit, random: Random): IdentifiedShocks {
  const { options, names, frame } = fit.inputs;
  const { identification } = options;
  if (identification.type === 'sign')
    return identifyByRestrictions(fit, readRestrictions(identification, names, frame), random);
  if (identification.type === 'instrument') return identifyByInstrument(fit, identification.instrument, random);
  return identifyByFormula(fit, identification.type, random);
}

/** One task, so that the model is estimated once and only the summaries of the draws are stored. */
export const identificationTask: Task<ImpulseResponseInputs, null, StructuralEstimate> = {
  name: 'identification',
  execute(inputs, _, random) {
    const fit = fitVar(inputs, random.split('estimation'));
    const { rows, logMarginalLikelihood, hyperparameters, sample } = fit;
    const { decomposition, ...identified } = identifyShocks(fit, random);
    const { shares, shocks, innovations } = decomposition;
    return {
      ...identified,
      shares,
      shocks,
      contributions: propagateInPlace(fit.pointEstimate.coefficients, innovations),
      rows,
      logMarginalLikelihood,
      hyperparameters,
      lags: sample.lags,
      extremePeriods: sample.extremePeriods,
      warnings: [...fit.warnings, ...listRootWarnings(fit)],
    };
  },
};
