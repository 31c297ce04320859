/** Expected values of the series under the factor model, and the covariance of their errors. */
import { AnalysisError } from '../../../contract/errors.ts';
import { at, row, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { computeInverseForms } from '../../../numerics/linear-algebra/skyline.ts';
import { countUpTo } from '../../../numerics/linear-algebra/vectors.ts';
import {
  changeWeights,
  createNormalSmoother,
  standardiseValues,
  type Cell,
  type Panel,
  type PanelSmoother,
  type Standardisation,
} from '../panel.ts';
import { buildEliminationWeights, createFactorLayout, eliminatedLag } from './layout.ts';
import type { FactorParameters } from './parameters.ts';
import { createFactorPosterior, solvePosterior, type FactorPosterior } from './posterior.ts';

export interface FactorModel extends Standardisation {
  readonly parameters: FactorParameters;
}

/** @throws {AnalysisError} If the precision of the latent variables is numerically singular. */
export function requirePosterior(posterior: FactorPosterior | undefined): FactorPosterior {
  if (posterior) return posterior;
  throw new AnalysisError({
    code: 'stochastic-singularity',
    message: 'The covariance of the factors is numerically singular, so the likelihood cannot be evaluated.',
    remedy: 'Use fewer factors or lags, or leave out series that duplicate others.',
  });
}

/** The observations on either side of a missing month, their weights in its AR(1) term, and that term's variance. */
function interpolateIdiosyncratic(
  { layout, parameters }: FactorPosterior,
  { row: t, series }: Cell,
): { neighbours: { row: number; weight: number }[]; variance: number } {
  const { observedRows } = layout.series[series];
  const ar = parameters.idiosyncraticAr[series];
  const count = countUpTo(observedRows, t);
  const [before, after] = [count > 0 ? observedRows[count - 1] : -Infinity, observedRows[count] ?? Infinity];
  const [back, ahead] = [ar ** (t - before), ar ** (after - t)];
  const divisor = 1 - (back * ahead) ** 2;
  const neighbours = [
    { row: before, weight: (back * (1 - ahead * ahead)) / divisor },
    { row: after, weight: (ahead * (1 - back * back)) / divisor },
  ];
  const stationaryVariance = parameters.idiosyncraticVariance[series] / (1 - ar * ar);
  return {
    neighbours: neighbours.filter((neighbour) => Number.isFinite(neighbour.row)),
    variance: (stationaryVariance * (1 - back * back) * (1 - ahead * ahead)) / divisor,
  };
}

/** λ′f in each latent month. */
function computeCommonComponent(
  { layout, parameters }: FactorPosterior,
  means: Float64Array,
  series: number,
): Float64Array {
  const { factorCount, monthStarts } = layout;
  const loadings = row(parameters.loadings, series);
  const common = new Float64Array(monthStarts.length);
  for (let month = 0; month < common.length; month++)
    for (let k = 0; k < factorCount; k++) common[month] += loadings[k] * means[monthStarts[month] + k];
  return common;
}

function estimateMonthlySeries(
  posterior: FactorPosterior,
  means: Float64Array,
  values: Matrix,
  series: number,
): Float64Array {
  const { padding } = posterior.layout;
  const common = computeCommonComponent(posterior, means, series).subarray(padding);
  const estimates = new Float64Array(values.rows).fill(NaN);
  for (const t of posterior.layout.series[series].observedRows) estimates[t] = at(values, t, series);
  for (let t = 0; t < values.rows; t++) {
    if (!Number.isNaN(estimates[t])) continue;
    estimates[t] = interpolateIdiosyncratic(posterior, { row: t, series }).neighbours.reduce(
      (total, neighbour) => total + neighbour.weight * (at(values, neighbour.row, series) - common[neighbour.row]),
      common[t],
    );
  }
  return estimates;
}

function estimateQuarterlySeries(
  posterior: FactorPosterior,
  means: Float64Array,
  values: Matrix,
  series: number,
): Float64Array {
  const { padding } = posterior.layout;
  const { idiosyncraticIndices: indices, observedRows, windows } = posterior.layout.series[series];
  const latent = computeCommonComponent(posterior, means, series);
  for (let month = 0; month < latent.length; month++) if (indices[month] >= 0) latent[month] += means[indices[month]];
  const weights = buildEliminationWeights(row(posterior.parameters.loadings, series));
  windows.forEach((window, k) => {
    let eliminated = at(values, observedRows[k], series) / changeWeights[eliminatedLag];
    for (let a = 0; a < window.length; a++) eliminated += weights[a] * means[window[a]];
    latent[observedRows[k] + padding - eliminatedLag] += eliminated;
  });
  const estimates = new Float64Array(values.rows);
  for (let t = 0; t < values.rows; t++)
    for (let lag = 0; lag < changeWeights.length; lag++) estimates[t] += changeWeights[lag] * latent[t + padding - lag];
  return estimates;
}

/** A cell's weights on the latent variables, and the variance of its independent remainder. */
function buildCellWeights(posterior: FactorPosterior, cell: Cell): { weights: Float64Array; variance: number } {
  const { layout, parameters, factor } = posterior;
  const { isQuarterly, idiosyncraticIndices: indices, observedRows, windows } = layout.series[cell.series];
  const loadings = row(parameters.loadings, cell.series);
  const weights = new Float64Array(factor.offsets.length);
  const addCommon = (t: number, scale: number): void =>
    loadings.forEach((loading, k) => (weights[layout.monthStarts[t + layout.padding] + k] += scale * loading));
  if (observedRows.includes(cell.row)) return { weights, variance: 0 };
  if (!isQuarterly) {
    const { neighbours, variance } = interpolateIdiosyncratic(posterior, cell);
    addCommon(cell.row, 1);
    for (const neighbour of neighbours) addCommon(neighbour.row, -neighbour.weight);
    return { weights, variance };
  }
  changeWeights.forEach((scale, lag) => {
    addCommon(cell.row - lag, scale);
    const index = indices[cell.row - lag + layout.padding];
    if (index >= 0) return void (weights[index] += scale);
    const window = windows[observedRows.indexOf(cell.row - lag + eliminatedLag)];
    buildEliminationWeights(loadings).forEach((weight, a) => (weights[window[a]] += scale * weight));
  });
  return { weights, variance: 0 };
}

function conditionOnPattern({ parameters }: FactorModel, panel: Panel): FactorPosterior {
  const { rows: factorCount, columns: stateCount } = parameters.transitions;
  return requirePosterior(
    createFactorPosterior(createFactorLayout(panel, factorCount, stateCount / factorCount), parameters),
  );
}

export function createFactorSmoother(model: FactorModel, panel: Panel): PanelSmoother {
  const posterior = conditionOnPattern(model, panel);
  return createNormalSmoother(
    {
      estimateSeries(values, series) {
        const { means } = solvePosterior(posterior, values);
        return series.map((j) =>
          (panel.series[j].isQuarterly ? estimateQuarterlySeries : estimateMonthlySeries)(posterior, means, values, j),
        );
      },
      computeCovariance(cells) {
        const forms = cells.map((cell) => buildCellWeights(posterior, cell));
        const covariance = computeInverseForms(
          posterior.factor,
          forms.map(({ weights }) => weights),
        );
        forms.forEach(({ variance }, k) => (covariance.data[k * (cells.length + 1)] += variance));
        return covariance;
      },
    },
    model,
  );
}

/** The exact log density of all the panel's observations, after standardisation. */
export function computeFactorLogLikelihood(model: FactorModel, panel: Panel): number {
  return solvePosterior(conditionOnPattern(model, panel), standardiseValues(panel.values, model)).logLikelihood;
}
