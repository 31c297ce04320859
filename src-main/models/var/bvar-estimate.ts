/** The posterior of a Bayesian VAR with any combination of its options. */
import { warnIf } from '../../contract/conditional-warnings.ts';
import type { Frame, Transform } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import type { Warning } from '../../contract/result.ts';
import { findCollinearSeries } from '../../econometrics/var/collinearity.ts';
import { createConjugatePosterior, type ConjugatePosterior } from '../../econometrics/var/conjugate-posterior.ts';
import {
  buildVarDesign,
  computeDesignResiduals,
  dropLeveragedRows,
  type VarDesign,
} from '../../econometrics/var/design.ts';
import { createExogenousTerms, type ExogenousSeries } from '../../econometrics/var/exogenous.ts';
import { sampleGibbsPosterior } from '../../econometrics/var/gibbs.ts';
import {
  createHyperparameterChain,
  findHyperparameterMode,
  listHierarchicalNames,
} from '../../econometrics/var/hyperparameters.ts';
import type { Hyperparameters } from '../../econometrics/var/minnesota-prior.ts';
import { sampleUntilConverged, type ChainSample } from '../../econometrics/var/monitored-chain.ts';
import { estimateLargestRoot, type VarParameters } from '../../econometrics/var/parameters.ts';
import type { ForecastTerms } from '../../econometrics/var/ragged-edge.ts';
import { createVolatilityPrior, drawFutureScales } from '../../econometrics/var/stochastic-volatility.ts';
import { add, at, buildMatrix, scaleMatrix, zeros, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { countUpTo } from '../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../numerics/random/random.ts';
import { mean } from '../../numerics/statistics.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { createVolatilityRule, type VolatilityOptions } from '../volatility.ts';
import { requiresGibbsSampler, resolveDrawCount, resolveHyperparameters, type BvarOptions } from './bvar-options.ts';
import { collectExogenousSeries } from './exogenous-inputs.ts';
import { buildExtremeScales, computeScaleCorrections, type ResidualSource } from './shock-scales.ts';
import { buildSteadyStatePrior, getAnnualRateUnit } from './steady-state.ts';
import type { SystemSample } from './system.ts';

export interface BvarInputs {
  readonly options: BvarOptions;
  readonly sample: SystemSample;
  /** Transformed, with the exogenous regressors. It starts at the sample's first row. */
  readonly frame: Frame;
  readonly volatility: VolatilityOptions;
  getTransform(name: string): Transform;
}

interface PosteriorDraws {
  readonly pointEstimate: VarParameters;
  /** Two draws, which are antithetic under a conjugate prior. A function of `index` and the seed alone. */
  drawPair(index: number): VarParameters[];
  /** With stochastic volatility: each innovation's standard deviation over that in `pointEstimate`, shaped like the residuals. */
  readonly innovationScales?: Matrix;
  readonly chain?: ChainSample<unknown>;
  readonly choices?: Record<string, number>;
  readonly warnings?: readonly Warning[];
}

export interface BvarEstimate
  extends ResidualSource, Pick<PosteriorDraws, 'pointEstimate' | 'drawPair' | 'innovationScales'> {
  readonly drawCount: number;
  readonly hyperparameters: Hyperparameters;
  readonly logMarginalLikelihood?: number;
  readonly exogenous: readonly ExogenousSeries[];
  readonly choices: Record<string, number>;
  readonly warnings: readonly Warning[];
  buildTerms(parameters: VarParameters, horizon: number): ForecastTerms;
}

const hyperparameterLabels = {
  tightness: 'Tightness',
  sumOfCoefficients: 'Sum-of-coefficients tightness',
  singleUnitRoot: 'Single-unit-root tightness',
} as const;
/** A deviation from the steady state that keeps more than this share after a year is not expected to fade. */
const maxAnnualPersistence = 0.98;
/** With stochastic volatility, a period whose pooled scale is larger is not used as a lag in the estimation. */
const maxLagScale = 5;

/**
 * An identity among several series, such as a spread and its two rates, is common in a large panel and only warned of.
 * @throws {AnalysisError} If two series are the same but for their units.
 */
function checkCollinearity({ series }: SystemSample, exogenous: readonly ExogenousSeries[]): Warning[] {
  const { duplicates, names } = findCollinearSeries([...series, ...exogenous]);
  if (duplicates) {
    throw new AnalysisError({
      code: 'collinear-regressors',
      message: `The series "${duplicates[0]}" and "${duplicates[1]}" are collinear: one is a constant plus a multiple of the other.`,
      remedy: 'Leave one of them out.',
    });
  }
  const message = `These series are collinear, since some are exact linear combinations of the others: ${formatList(names, 12)}. Only the prior separates their effects, and the forecasts do not keep the identity exactly. Leave the redundant ones out.`;
  return warnIf(names.length > 0, 'collinear-series', message);
}

function drawConjugate(
  { options }: BvarInputs,
  { posterior, mode, drawCount }: { posterior: ConjugatePosterior; mode: Hyperparameters; drawCount: number },
  random: Random,
): PosteriorDraws {
  const names = listHierarchicalNames(resolveHyperparameters(options));
  const stream = random.split('hyperparameters');
  const chain =
    names.length > 0
      ? sampleUntilConverged(
          createHyperparameterChain(posterior.computeLogMarginalLikelihood, { names, mode }, stream),
          drawCount,
          stream,
        )
      : undefined;
  return {
    chain,
    pointEstimate: posterior.computeMean(mode),
    drawPair: (index) => posterior.drawPair(chain?.draws[index % drawCount] ?? mode, random.split(index)),
  };
}

function averageDraws(draws: readonly VarParameters[]): VarParameters {
  const average = (select: (draw: VarParameters) => Matrix): Matrix =>
    scaleMatrix(
      draws.map(select).reduce((total, each) => add(total, each)),
      1 / draws.length,
    );
  return {
    coefficients: average(({ coefficients }) => coefficients),
    covariance: average(({ covariance }) => covariance),
    exogenous: draws[0].exogenous && average(({ exogenous }) => exogenous ?? zeros(0, 0)),
  };
}

function drawByGibbs(
  { options, sample, frame, volatility, getTransform }: BvarInputs,
  { design, mode, drawCount }: { design: VarDesign; mode: Hyperparameters; drawCount: number },
  random: Random,
): PosteriorDraws {
  const { steadyState, stochasticVolatility } = options;
  const { rowsPerYear } = createVolatilityRule(frame, volatility);
  const getUnit = (name: string): number => getAnnualRateUnit(getTransform(name), frame.frequency) ?? 1;
  const settings = {
    hyperparameters: mode,
    steadyState: steadyState.length > 0 ? buildSteadyStatePrior(steadyState, sample.winsorised, getUnit) : undefined,
    volatility:
      stochasticVolatility === 'none'
        ? undefined
        : { prior: createVolatilityPrior(rowsPerYear), isCommon: stochasticVolatility === 'common' },
  };
  const { variances } = sample;
  const used = settings.volatility && variances ? dropLeveragedRows(design, variances, maxLagScale) : design;
  const chain = sampleGibbsPosterior(used, settings, drawCount, random.split('gibbs'));
  const { draws, volatilityPaths } = chain;
  const pointEstimate = averageDraws(draws);
  // A row that was left out takes the volatility of the row before it, and the scale of its extreme period as its outlier.
  const usedIndices = design.rows.map((row) => Math.max(0, countUpTo(used.rows, row) - 1));
  const innovationScales =
    volatilityPaths &&
    buildMatrix(design.rows.length, sample.series.length, (t, j) => {
      const [index, row, { logSds, logOutliers }] = [usedIndices[t], design.rows[t], volatilityPaths];
      const outlier =
        used.rows[index] === row ? Math.exp(at(logOutliers, index, j)) : sample.volatilities[j].scales[row];
      return (outlier * Math.exp(at(logSds, index, j))) / Math.sqrt(at(pointEstimate.covariance, j, j));
    });
  const steadyStates = sample.series.flatMap(({ name }, i) =>
    steadyState.some(({ series }) => series === name)
      ? [[`Steady state, ${name}`, mean(draws.map((draw) => draw.steadyState?.[i] ?? NaN)) / getUnit(name)]]
      : [],
  );
  const root = steadyState.length > 0 ? estimateLargestRoot(pointEstimate, 0) : 0;
  const message = `The largest root of the VAR is ${root.toFixed(3)}, so its forecasts return to the steady state slowly or never. Transform trending series to growth rates.`;
  return {
    chain,
    pointEstimate,
    innovationScales,
    drawPair: (index) => [index, index + drawCount / 2].map((each) => draws[each % drawCount]),
    choices: Object.fromEntries(steadyStates),
    warnings: warnIf(root ** rowsPerYear > maxAnnualPersistence, 'steady-state-not-reached', message),
  };
}

function assessChain({
  diagnostics,
  length,
  isConverged,
}: ChainSample<unknown>): Pick<BvarEstimate, 'choices' | 'warnings'> {
  const { rHat, ess } = diagnostics;
  const message = `The chain has not converged after ${formatCount(length, 'step')}: the largest R-hat is ${rHat.toFixed(2)} and the smallest effective sample ${Math.round(ess)}. Leave out series that trend or are nearly collinear, or raise draws above that length.`;
  return {
    choices: { 'Chain length': length, 'Largest R-hat': rHat, 'Smallest effective sample': Math.round(ess) },
    warnings: warnIf(!isConverged, 'chains-not-converged', message),
  };
}

/** @throws {AnalysisError} If series are duplicates or deterministic, or the sample is too short. */
export function estimateBvar(inputs: BvarInputs, random: Random): BvarEstimate {
  const { options, sample, frame, volatility } = inputs;
  const { series, edge, originRow } = sample;
  const exogenous = collectExogenousSeries(options, { frame, originRow, volatility });
  const collinearityWarnings = checkCollinearity(sample, exogenous.series);
  const exogenousTerms = createExogenousTerms(exogenous.series, options.exogenousLags, series[0].values.length);
  const settings = resolveHyperparameters(options);
  const design = buildVarDesign(sample, {
    ownLag: options.ownLag,
    dummyPriors: (['sumOfCoefficients', 'singleUnitRoot'] as const).filter((name) => name in settings),
    exogenousBlock: series.flatMap(({ name }, i) => (options.exogenousBlock.includes(name) ? [i] : [])),
    exogenous: exogenousTerms.regressors,
  });
  const posterior = createConjugatePosterior(design);
  const mode = findHyperparameterMode(posterior.computeLogMarginalLikelihood, settings);
  const [drawCount, isGibbs] = [resolveDrawCount(options, series.length), requiresGibbsSampler(options)];
  const draws = (isGibbs ? drawByGibbs : drawConjugate)(inputs, { design, posterior, mode, drawCount }, random);
  const assessment = draws.chain && assessChain(draws.chain);
  const chosen = (Object.keys(settings) as (keyof Hyperparameters)[])
    .filter((name) => typeof settings[name] === 'string')
    .map((name) => [hyperparameterLabels[name], mode[name]]);

  const residualSource: ResidualSource = {
    rows: design.rows,
    computeResiduals: (parameters) => computeDesignResiduals(design, parameters),
  };
  const isStochastic = options.stochasticVolatility !== 'none';
  const hasRandomTerms = isStochastic || exogenous.series.length > 0;
  const corrections = isStochastic ? undefined : computeScaleCorrections(sample, residualSource, draws.pointEstimate);
  const scalesByHorizon = new Map<number, Matrix | undefined>();
  const buildTerms = (parameters: VarParameters, horizon: number): ForecastTerms => {
    if (!scalesByHorizon.has(horizon))
      scalesByHorizon.set(
        horizon,
        isStochastic || corrections ? buildExtremeScales(sample, horizon, corrections) : undefined,
      );
    const [scales, edgeRows, { drawIndex }] = [scalesByHorizon.get(horizon), edge.observations.rows, parameters];
    if (!hasRandomTerms) return { shockScales: scales };
    const splitStream = (key: string): Random => random.split(`${key} ${drawIndex}`);
    const rows = { firstRow: edge.lastCompleteRow + 1, rowCount: edgeRows + horizon };
    return {
      shockScales:
        parameters.volatility && scales
          ? drawFutureScales(parameters.volatility, scales, edgeRows, splitStream('volatility'))
          : scales,
      intercepts:
        parameters.exogenous &&
        exogenousTerms.computeIntercepts(
          parameters.exogenous,
          rows,
          drawIndex === undefined ? undefined : splitStream('exogenous'),
        ),
    };
  };
  return {
    ...residualSource,
    pointEstimate: draws.pointEstimate,
    innovationScales: draws.innovationScales,
    drawCount,
    drawPair: hasRandomTerms
      ? (index) => draws.drawPair(index).map((draw, side) => ({ ...draw, drawIndex: 2 * index + side }))
      : draws.drawPair,
    hyperparameters: mode,
    logMarginalLikelihood: isGibbs ? undefined : posterior.computeLogMarginalLikelihood(mode),
    exogenous: exogenous.series,
    choices: { ...Object.fromEntries(chosen), ...draws.choices, ...assessment?.choices },
    warnings: [collinearityWarnings, exogenous.warnings, draws.warnings ?? [], assessment?.warnings ?? []].flat(),
    buildTerms,
  };
}
