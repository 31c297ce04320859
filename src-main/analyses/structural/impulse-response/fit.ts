/** The estimated VAR, as each scheme of identification uses it. */
import type { VarParameters } from '../../../econometrics/var/parameters.ts';
import type { BandedResponses } from '../../../econometrics/var/structural/bands.ts';
import { generateBootstrapDraws, type BootstrapDraw } from '../../../econometrics/var/structural/bootstrap.ts';
import {
  decomposeShocks,
  type ResponseSettings,
  type ShockDecomposition,
  type ShockImpacts,
} from '../../../econometrics/var/structural/decomposition.ts';
import type { FirstStage } from '../../../econometrics/regression/partial-effect.ts';
import { estimateVar, type VarEstimate } from '../../../models/var/estimation.ts';
import { at, buildMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import type { Random } from '../../../numerics/random/random.ts';
import type { ImpulseResponseInputs } from './inputs.ts';

export interface VarFit extends VarEstimate {
  readonly inputs: ImpulseResponseInputs;
  readonly settings: ResponseSettings;
  /** The relative standard deviation of each row of the residuals. */
  readonly scales: Float64Array;
  /** At the point estimate, unweighted. */
  readonly residuals: Matrix;
}

export interface SamplerStatistics {
  readonly candidates: number;
  readonly acceptanceRate: number;
  readonly effectiveSampleSize: number;
  /** By restriction: the share of the candidates that it was the first to reject. */
  readonly rejectedShares: Float64Array;
}

export interface IdentifiedShocks {
  readonly responses: BandedResponses;
  readonly decomposition: ShockDecomposition;
  readonly firstStage?: FirstStage;
  readonly sampler?: SamplerStatistics;
}

export function fitVar(inputs: ImpulseResponseInputs, random: Random): VarFit {
  const { options, cumulations } = inputs;
  const estimate = estimateVar({ ...inputs, options: options.model, volatility: options }, random);
  const scales = Float64Array.from(estimate.rows, (row) => Math.sqrt(estimate.sample.variances?.[row] ?? 1));
  const residuals = estimate.computeResiduals(estimate.pointEstimate);
  return { ...estimate, inputs, scales, residuals, settings: { periodCount: options.periods, cumulations } };
}

export function computeScaledResiduals(fit: VarFit, parameters: VarParameters): Matrix {
  const residuals = fit.computeResiduals(parameters);
  return buildMatrix(residuals.rows, residuals.columns, (t, i) => at(residuals, t, i) / fit.scales[t]);
}

/**
 * The residuals are those of the point estimate, whichever draw splits them into shocks. Over a whole sample, the paths of
 * a few explosive draws would dominate a mean.
 */
export function decomposeFit(fit: VarFit, parameters: VarParameters, impacts: ShockImpacts): ShockDecomposition {
  return decomposeShocks(parameters, impacts, fit, fit.settings);
}

export function bootstrapFit(fit: VarFit, drawRows: () => Int32Array): Iterable<BootstrapDraw> {
  const { rows, scales, pointEstimate: estimate } = fit;
  const series = fit.sample.series.map(({ values }) => values);
  const sample = { series, rows, scales, estimate, residuals: computeScaledResiduals(fit, estimate) };
  return generateBootstrapDraws(sample, fit.inputs.options.identification.draws, drawRows);
}

export function* generatePosteriorDraws(fit: VarFit): Generator<VarParameters> {
  for (let i = 0; i < fit.inputs.options.identification.draws; i++) yield fit.getDraw(i);
}
