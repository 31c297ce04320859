/** Maximum likelihood for the factor model: EM, accelerated by SQUAREM (Varadhan and Roland 2008). */
import { dot, fromRows, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { concatenate } from '../../../numerics/linear-algebra/vectors.ts';
import { computeStandardisation, standardiseValues, trimPanel, type Panel } from '../panel.ts';
import { createFactorLayout } from './layout.ts';
import { maximiseProcess } from './maximise-process.ts';
import { maximiseSeries } from './maximise-series.ts';
import { computeFactorMoments, prepareMomentData } from './moments.ts';
import {
  getMinVariance,
  hasBoundedRoots,
  listSeriesFactors,
  parameterBounds,
  type FactorParameters,
  type FactorStructure,
} from './parameters.ts';
import { createFactorPosterior, solvePosterior, type FactorPosterior } from './posterior.ts';
import { requirePosterior, type FactorModel } from './smoother.ts';
import { computeStartingValues } from './starting-values.ts';

export interface FactorEstimate extends FactorModel {
  readonly logLikelihood: number;
  /** The number of M-steps. */
  readonly iterations: number;
  readonly isConverged: boolean;
}

interface Iterate {
  readonly posterior: FactorPosterior;
  readonly means: Float64Array;
  readonly logLikelihood: number;
}

const maxIterations = 2000;
/** The factor by which the longest extrapolation grows after a success, and shrinks after a failure. */
const stepGrowth = 4;

function packParameters(parameters: FactorParameters): Float64Array {
  return concatenate([
    parameters.loadings.data,
    parameters.transitions.data,
    parameters.innovationCovariance.data,
    parameters.idiosyncraticAr,
    parameters.idiosyncraticVariance.map(Math.log),
  ]);
}

/** The inverse of `packParameters`, with the idiosyncratic parameters moved inside their bounds. */
function unpackParameters(
  packed: Float64Array,
  template: FactorParameters,
  minVariances: readonly number[],
): FactorParameters {
  let offset = 0;
  const takeValues = (length: number): Float64Array => packed.slice(offset, (offset += length));
  const takeMatrix = (shape: Matrix): Matrix => ({ ...shape, data: takeValues(shape.data.length) });
  const { maxIdiosyncraticAr: bound } = parameterBounds;
  return {
    loadings: takeMatrix(template.loadings),
    transitions: takeMatrix(template.transitions),
    innovationCovariance: takeMatrix(template.innovationCovariance),
    idiosyncraticAr: takeValues(minVariances.length).map((ar) => Math.max(-bound, Math.min(bound, ar))),
    idiosyncraticVariance: takeValues(minVariances.length).map((log, j) => Math.max(minVariances[j], Math.exp(log))),
  };
}

/**
 * Starts from principal components, and finds a local maximum. The likelihood never falls.
 * @param tolerance Iteration stops when a cycle of up to three EM steps changes the log likelihood by less than this share.
 */
export function estimateFactorModel(sample: Panel, structure: FactorStructure, tolerance: number): FactorEstimate {
  const standardisation = computeStandardisation(sample);
  const panel = trimPanel({ ...sample, values: standardiseValues(sample.values, standardisation) });
  const layout = createFactorLayout(panel, structure.factorCount, structure.lags);
  const data = prepareMomentData(layout, panel.values);
  const minVariances = panel.series.map(({ isQuarterly }) => getMinVariance(isQuarterly));
  const constraints = minVariances.map((minVariance, j) => ({ minVariance, factors: listSeriesFactors(structure, j) }));
  let iterations = 0;

  const solveIterate = (posterior: FactorPosterior): Iterate => ({
    posterior,
    ...solvePosterior(posterior, panel.values),
  });
  const evaluate = (parameters: FactorParameters): Iterate =>
    solveIterate(requirePosterior(createFactorPosterior(layout, parameters)));
  const updateParameters = ({ posterior, means }: Iterate): FactorParameters => {
    iterations++;
    const { parameters } = posterior;
    const moments = computeFactorMoments(posterior, means, data);
    const series = moments.series.map((pairs, j) => {
      const current = { loadings: row(parameters.loadings, j), ar: parameters.idiosyncraticAr[j] };
      return maximiseSeries(pairs, current, constraints[j]);
    });
    return {
      ...maximiseProcess(moments, parameters, structure.blocks !== undefined),
      loadings: fromRows(series.map(({ loadings }) => loadings)),
      idiosyncraticAr: Float64Array.from(series, ({ ar }) => ar),
      idiosyncraticVariance: Float64Array.from(series, ({ variance }) => variance),
    };
  };

  let maxStep = 1;
  const runCycle = (start: Iterate): Iterate => {
    const first = evaluate(updateParameters(start));
    const second = updateParameters(first);
    const [x0, x1, x2] = [start.posterior.parameters, first.posterior.parameters, second].map(packParameters);
    const slope = x1.map((value, i) => value - x0[i]);
    const curvature = x2.map((value, i) => value - x1[i] - slope[i]);
    const step = Math.min(maxStep, Math.sqrt(dot(slope, slope) / dot(curvature, curvature)));
    if (step === maxStep) maxStep *= stepGrowth;
    if (!(step > 1)) return evaluate(second);
    const packed = x0.map((value, i) => value + 2 * step * slope[i] + step * step * curvature[i]);
    const parameters = unpackParameters(packed, second, minVariances);
    const posterior = hasBoundedRoots(parameters.transitions) ? createFactorPosterior(layout, parameters) : undefined;
    const stabilised = posterior && createFactorPosterior(layout, updateParameters(solveIterate(posterior)));
    const extrapolated = stabilised && solveIterate(stabilised);
    if (extrapolated && extrapolated.logLikelihood >= first.logLikelihood) return extrapolated;
    maxStep = Math.max(1, step / stepGrowth);
    return evaluate(second);
  };

  let current = evaluate(computeStartingValues(panel, structure));
  let isConverged = false;
  while (!isConverged && iterations < maxIterations) {
    const next = runCycle(current);
    isConverged = Math.abs(next.logLikelihood - current.logLikelihood) <= tolerance * Math.abs(next.logLikelihood);
    current = next;
  }
  const { posterior, logLikelihood } = current;
  return { ...standardisation, parameters: posterior.parameters, logLikelihood, iterations, isConverged };
}
