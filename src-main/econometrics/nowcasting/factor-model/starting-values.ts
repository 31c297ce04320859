/** Deterministic starting values for the factor model, from principal components. */
import { AnalysisError } from '../../../contract/errors.ts';
import { requireCholesky, solveVector } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  column,
  crossProduct,
  fromColumns,
  scaleMatrix,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import {
  computeCommonComponent,
  computePrincipalComponents,
  type Factors,
} from '../../factors/principal-components.ts';
import { buildLagMatrix, listLags } from '../../regression/lag-matrix.ts';
import { leastSquares } from '../../regression/least-squares.ts';
import { changeWeights, listObservedRows, type Panel } from '../panel.ts';
import {
  computeSpectralRadius,
  listSeriesFactors,
  quarterlyVarianceRatio,
  type FactorParameters,
  type FactorProcess,
  type FactorStructure,
} from './parameters.ts';

const maxStartingRoot = 0.98;
const maxStartingAr = 0.9;
const minStartingVariance = 0.01;
const ridge = 1e-6;

/** @throws {AnalysisError} If the series span fewer than `count` dimensions. */
function extractComponents(x: Matrix, count: number): Factors {
  const components = count <= Math.min(x.rows, x.columns) ? computePrincipalComponents(x, count) : undefined;
  const lastLoadings = components ? column(components.loadings, count - 1) : [];
  if (components && lastLoadings.some((loading) => Math.abs(loading) > 1e-6)) return components;
  throw new AnalysisError({
    code: 'too-many-factors',
    message: `The model has more factors than its series can identify: ${count} from ${x.columns} series with no variation left for them.`,
    remedy: 'Use fewer factors or blocks, or more monthly series.',
  });
}

/** With blocks, each factor is the first component of what the earlier factors leave of its series. */
function extractFactors({ series, values }: Panel, { factorCount, blocks }: FactorStructure): Matrix {
  const { rows } = values;
  const getFilled = (t: number, j: number): number => {
    if (!series[j].isQuarterly) return at(values, t, j) || 0;
    return range(t, Math.min(t + 2, rows - 1)).reduce((found, later) => found || at(values, later, j) || 0, 0);
  };
  const filled = buildMatrix(rows, values.columns, getFilled);
  const factors = (blocks ?? [[...series.keys()]]).flatMap((block) => {
    const monthly = block.filter((j) => !series[j].isQuarterly);
    const members = monthly.length > 0 ? monthly : block;
    const x = buildMatrix(rows, members.length, (t, a) => at(filled, t, members[a]));
    const components = extractComponents(x, blocks ? 1 : factorCount);
    if (!blocks) return range(0, factorCount - 1).map((k) => column(components.factors, k));
    const residuals = add(x, computeCommonComponent(components), -1);
    for (let t = 0; t < rows; t++)
      members.forEach((j, a) => (filled.data[t * values.columns + j] = at(residuals, t, a)));
    return [components.factors.data];
  });
  return fromColumns(factors);
}

function fitProcess(factors: Matrix, { factorCount, lags, blocks }: FactorStructure): FactorProcess {
  const all = range(0, factorCount - 1);
  const origins = range(lags - 1, factors.rows - 2);
  const process = {
    transitions: zeros(factorCount, lags * factorCount),
    innovationCovariance: zeros(factorCount, factorCount),
  };
  for (const group of blocks ? all.map((k) => [k]) : [all]) {
    const series = group.map((k) => ({ values: column(factors, k) }));
    const leads = series.map(({ values }) => ({ values, lag: -1 }));
    const fit = leastSquares(buildLagMatrix(listLags(series, lags), origins), buildLagMatrix(leads, origins));
    const transitions = transpose(fit.coefficients);
    const damping = Math.min(1, maxStartingRoot / computeSpectralRadius(transitions));
    const covariance = scaleMatrix(crossProduct(fit.residuals), 1 / origins.length);
    group.forEach((i, a) =>
      group.forEach((k, b) => {
        process.innovationCovariance.data[i * factorCount + k] = at(covariance, a, b) + (a === b ? ridge : 0);
        for (let lag = 0; lag < lags; lag++)
          process.transitions.data[(i * lags + lag) * factorCount + k] =
            damping ** (lag + 1) * at(transitions, a, lag * group.length + b);
      }),
    );
  }
  return process;
}

/** @param panel Standardised. */
export function computeStartingValues(panel: Panel, structure: FactorStructure): FactorParameters {
  const { series, values } = panel;
  const factors = extractFactors(panel, structure);
  const aggregated = buildMatrix(factors.rows, factors.columns, (t, k) =>
    changeWeights.reduce((total, weight, lag) => total + (t < lag ? 0 : weight * at(factors, t - lag, k)), 0),
  );
  const loadings = zeros(series.length, structure.factorCount);
  const [idiosyncraticAr, idiosyncraticVariance] = [new Float64Array(series.length), new Float64Array(series.length)];
  series.forEach(({ isQuarterly }, j) => {
    const [rows, own] = [listObservedRows(values, j), listSeriesFactors(structure, j)];
    const regressors = isQuarterly ? aggregated : factors;
    const x = buildMatrix(rows.length, own.length, (i, a) => at(regressors, rows[i], own[a]));
    const y = buildMatrix(rows.length, 1, (i) => at(values, rows[i], j));
    const gram = crossProduct(x);
    own.forEach((_, a) => (gram.data[a * (own.length + 1)] += ridge * rows.length));
    const solution = solveVector(requireCholesky(gram, 'ridge Gram matrix'), crossProduct(x, y).data);
    own.forEach((k, a) => (loadings.data[j * structure.factorCount + k] = solution[a]));
    let [squares, lagProducts, previous] = [0, 0, 0];
    for (let i = 0; i < rows.length; i++) {
      let residual = y.data[i];
      for (let a = 0; a < own.length; a++) residual -= at(x, i, a) * solution[a];
      squares += residual * residual;
      if (i > 0 && rows[i - 1] === rows[i] - 1) lagProducts += residual * previous;
      previous = residual;
    }
    const ar = (idiosyncraticAr[j] = Math.max(-maxStartingAr, Math.min(maxStartingAr, lagProducts / squares || 0)));
    const variance = Math.max(minStartingVariance, ((1 - ar * ar) * squares) / rows.length);
    idiosyncraticVariance[j] = variance / (isQuarterly ? quarterlyVarianceRatio : 1);
  });
  return { ...fitProcess(factors, structure), loadings, idiosyncraticAr, idiosyncraticVariance };
}
