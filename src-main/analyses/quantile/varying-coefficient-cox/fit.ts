/** Selection, refit and prediction for `varying-coefficient-cox`. */
import { AnalysisError } from '../../../contract/errors.ts';
import {
  selectCovariateRows,
  computeCoxEffect,
  buildFunctionalWeights,
  indexVariable,
  buildSimplePartWeights,
  type CoxBlock,
  type CoxEffect,
} from '../../../econometrics/quantile/structured/cox-design.ts';
import {
  estimateBaselineHazard,
  computeCumulativeHazards,
  forEachTime,
  computeLogHazards,
} from '../../../econometrics/quantile/structured/cox-likelihood.ts';
import { refitCox } from '../../../econometrics/quantile/structured/cox-refit.ts';
import {
  selectEffects,
  addSimpleParts,
  type CoxSelection,
} from '../../../econometrics/quantile/structured/cox-selection.ts';
import { chiSquareTail } from '../../../numerics/distributions/distributions.ts';
import { cholesky, inverseQuadraticForm } from '../../../numerics/linear-algebra/cholesky.ts';
import { at, buildMatrix, dot, multiplyVector, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { orthonormalise } from '../../../numerics/linear-algebra/orthonormal.ts';
import { countUpTo, pickElements, buildLinearGrid, extent } from '../../../numerics/linear-algebra/vectors.ts';
import { listGroupMembers } from '../../../numerics/optimization/group-penalty.ts';
import { listDominantCoefficients } from '../../../numerics/optimization/newton.ts';
import { formatList } from '../../../presentation/text.ts';
import type { CoxInput } from './inputs.ts';

export interface CoxFit {
  /** Missing without a penalty. */
  readonly selection?: CoxSelection;
  /** The coefficient blocks in the final model. */
  readonly blocks: readonly CoxBlock[];
  /** The refit's, or the penalised ones if it failed; one for each of the design's regressors. */
  readonly coefficients: Float64Array;
  readonly refit?: { readonly logLikelihood: number; readonly covariance: Matrix };
  /** Why there is no refit. */
  readonly refitFault?: string;
  /** The baseline hazard's jump at each event time. */
  readonly jumps: Float64Array;
}

export function getCoxVariableName({ names, options }: CoxInput, variable: number): string {
  return names[variable] ?? options.index;
}

/**
 * @param direction The last Newton step, along which the likelihood still rose; undefined if the information was
 * singular from the start.
 */
function describeRefitFailure(input: CoxInput, blocks: readonly CoxBlock[], direction?: Float64Array): string {
  const variableNames = blocks.flatMap(({ variable, size }) =>
    Array<string>(size).fill(getCoxVariableName(input, variable)),
  );
  const formatNames = (positions: readonly number[]): string =>
    formatList([...new Set(positions.map((k) => variableNames[k]))], 5);
  if (direction) {
    return `The unpenalised fit has not converged: the effect of ${formatNames(listDominantCoefficients(direction))} grows without limit, as when a group has no events (separation).`;
  }
  const { values, overTime } = input.design.regressors;
  // In the time model a predictor's regressors are copies of one row, which differ only by their profiles.
  const members = [...listGroupMembers(blocks)];
  const tested = [...members.keys()].filter((k) => !overTime || variableNames[k] !== variableNames[k - 1]);
  const { kept } = orthonormalise(tested.map((k) => row(values, members[k]))).rotation;
  const repeats = tested.filter((_, position) => !kept.includes(position));
  return repeats.length > 0
    ? `The unpenalised fit is not identified: the terms in ${formatNames(repeats)} are collinear with those before them.`
    : `The unpenalised fit is not identified: the information matrix of its ${members.length} coefficients is singular, because there are too few events.`;
}

export function fitCox(input: CoxInput): CoxFit {
  const { design, options, forced } = input;
  const { risk, regressors } = design;
  const penalty = options.penalty === 'whole-variable' ? 'lasso' : options.penalty;
  const selection = penalty === 'none' ? undefined : selectEffects(design, { ...options, penalty, forced });
  const chosen = selection?.blocks ?? design.blocks;
  const blocks = options.keepConstant ? addSimpleParts(design, chosen) : chosen;
  const members = listGroupMembers(blocks);
  const outcome = refitCox(risk, regressors, members, options.ties);
  const coefficients = new Float64Array(regressors.values.rows);
  const buildFit = (more: Partial<CoxFit>): CoxFit => {
    return { selection, blocks, coefficients, jumps: estimateBaselineHazard(risk, regressors, coefficients), ...more };
  };
  if (outcome.converged) {
    members.forEach((c, k) => (coefficients[c] = outcome.coefficients[k]));
    return buildFit({ refit: outcome });
  }
  const refitFault = describeRefitFailure(input, blocks, outcome.direction);
  if (!selection) {
    throw new AnalysisError({
      code: outcome.direction ? 'not-converged' : 'collinear-regressors',
      message: refitFault,
      remedy: 'Use a penalty, fewer predictors or fewer spline functions.',
      place: { option: 'predictors' },
    });
  }
  for (const c of members) coefficients[c] = selection.chosen.coefficients[c];
  return buildFit({ refitFault });
}

/** Σ heights[k] γ_k for one variable, with its standard error if there is a refit. */
function estimateLinearCombination(
  { design }: CoxInput,
  fit: CoxFit,
  variable: number,
  heights: ArrayLike<number>,
): { value: number; standardError: number | null } {
  const weights = buildFunctionalWeights(design, variable, heights);
  const memberWeights = pickElements(weights, listGroupMembers(fit.blocks));
  const standardError =
    fit.refit && Math.sqrt(Math.max(0, dot(memberWeights, multiplyVector(fit.refit.covariance, memberWeights))));
  return { value: dot(weights, fit.coefficients), standardError: standardError ?? null };
}

/** Wald's test that a block of the refit is zero. Selection can only have made its p-value too small. */
function computeWaldPValue({ blocks, coefficients, refit }: CoxFit, block: CoxBlock): number | undefined {
  const offset = listGroupMembers(blocks).indexOf(block.start);
  const factor =
    refit && cholesky(buildMatrix(block.size, block.size, (i, j) => at(refit.covariance, offset + i, offset + j)));
  if (!factor) return undefined;
  return chiSquareTail(inverseQuadraticForm(factor, pickElements(coefficients, listGroupMembers([block]))), block.size);
}

/** The selected predictors whose classification depends on a block that is not significant at 5% even in the refit. */
export function listWeaklySupported({ names, forced }: CoxInput, fit: CoxFit): string[] {
  if (!fit.selection) return [];
  return names.filter((_, variable) => {
    const decisive = fit.blocks.findLast((block) => block.variable === variable);
    return decisive && !forced.includes(variable) && (computeWaldPValue(fit, decisive) ?? 0) > 0.05;
  });
}

type EffectClass = 'irrelevant' | 'constant' | 'varying' | 'linear' | 'non-linear' | 'included';

export interface ClassifiedEffect {
  readonly name: string;
  readonly verdict: EffectClass;
  readonly penalised: CoxEffect | null;
  readonly refitted: (CoxEffect & { readonly standardError: number | null; readonly hazardRatio: number }) | null;
}

export function classifyEffects(input: CoxInput, fit: CoxFit): ClassifiedEffect[] {
  const { design, names, forced } = input;
  const [simple, flexible]: EffectClass[] =
    design.specification.model === 'additive' ? ['linear', 'non-linear'] : ['constant', 'varying'];
  return names.map((name, variable) => {
    const parts = fit.blocks.filter((block) => block.variable === variable).map(({ part }) => part);
    const penalised = fit.selection ? computeCoxEffect(design, variable, fit.selection.chosen.coefficients) : null;
    if (parts.length === 0) return { name, verdict: 'irrelevant', penalised, refitted: null };
    const isUnclassified = !fit.selection || forced.includes(variable) || parts.includes('whole');
    const effect = computeCoxEffect(design, variable, fit.coefficients);
    const { standardError } = estimateLinearCombination(
      input,
      fit,
      variable,
      buildSimplePartWeights(design.specification),
    );
    return {
      name,
      verdict: isUnclassified ? 'included' : parts.includes('flexible') ? flexible : simple,
      penalised,
      refitted: fit.refit ? { ...effect, standardError, hazardRatio: Math.exp(effect.constant) } : null,
    };
  });
}

/** ‖g₀‖, the root mean square of the index's own effect in the final model; null unless the model has an index. */
export function computeIndexNorm({ design }: CoxInput, fit: CoxFit): number | null {
  return design.specification.model === 'index'
    ? computeCoxEffect(design, indexVariable, fit.coefficients).varyingNorm
    : null;
}

/** For every row of the sample, at the horizon: its log hazard relative to the average row, and its survival. */
export function predictSurvival(input: CoxInput, fit: CoxFit): { logHazard: Float64Array; survival: Float64Array } {
  const { design, all, complete, horizon } = input;
  const regressors = design.buildRegressors(all);
  const steps = countUpTo(design.risk.times, horizon);
  const cumulative = computeCumulativeHazards(regressors, fit.coefficients, fit.jumps.subarray(0, steps));
  const maskIncomplete = (value: number, i: number): number => (complete[i] ? value : NaN);
  return {
    logHazard: computeLogHazards(regressors, fit.coefficients, Math.max(0, steps - 1)).map(maskIncomplete),
    survival: cumulative.map((hazard, i) => maskIncomplete(Math.exp(-hazard), i)),
  };
}

/** For some rows of the sample, survival to each event time. */
export function computeSurvivalCurves({ design, all }: CoxInput, fit: CoxFit, rows: readonly number[]): number[][] {
  const curves = rows.map((): number[] => []);
  forEachTime(design.risk, design.buildRegressors(selectCovariateRows(all, rows)), fit.coefficients, (e, relative) => {
    curves.forEach((curve, k) => curve.push((curve.at(-1) ?? 1) * Math.exp(-fit.jumps[e] * relative[k])));
  });
  return curves;
}

/** The name of the argument of a variable's function: the predictor, the index or the duration. */
export function getArgumentName(input: CoxInput, variable: number): string {
  const { options, design } = input;
  return design.specification.model === 'additive' ? input.names[variable] : (options.index ?? options.duration);
}

export interface EffectCurve {
  readonly variable: number;
  readonly x: Float64Array;
  readonly values: Float64Array;
  readonly standardErrors: Float64Array | null;
}

/** The function of each variable in the final model, over the range of its argument. */
export function computeEffectCurves(input: CoxInput, fit: CoxFit): EffectCurve[] {
  const { design, covariates } = input;
  const { model } = design.specification;
  return [...new Set(fit.blocks.map(({ variable }) => variable))].map((variable) => {
    const argument = model === 'additive' ? covariates.predictors[variable] : (covariates.index ?? design.risk.times);
    const x = buildLinearGrid(...extent(argument), 41);
    const basis = design.evaluateBasis(variable, x);
    const estimates = Array.from(x, (_, k) => {
      const heights = basis.map((values) => values[k]);
      return estimateLinearCombination(input, fit, variable, heights);
    });
    return {
      variable,
      x,
      values: Float64Array.from(estimates, ({ value }) => value),
      standardErrors: fit.refit ? Float64Array.from(estimates, ({ standardError }) => standardError ?? 0) : null,
    };
  });
}
