/** The stepwise search of Hyndman and Khandakar (2008), with the limits of R's `auto.arima` and exact likelihoods. */
import { fromColumns } from '../../../numerics/linear-algebra/matrix.ts';
import { addScaledVector } from '../../../numerics/linear-algebra/vectors.ts';
import { dropMissing, isConstant, range, variance } from '../../../numerics/statistics.ts';
import { decomposeByStl, defaultSeasonalWindow } from '../../../numerics/stl.ts';
import { fitLinearModel } from '../../regression/linear-model.ts';
import { computeDifferences, runKpssTest } from '../unit-root.ts';
import {
  countRequiredObservations,
  estimateArima,
  maximiseArimaLikelihood,
  requireObservations,
  type ArimaEstimate,
} from './estimate.ts';
import {
  applyPolynomial,
  buildDifferencePolynomial,
  createPolynomialExpander,
  hasRootsOutside,
  listGroupSizes,
  type ArimaOrder,
} from './polynomials.ts';
import {
  countDifferences,
  prepareArimaProblem,
  type ArimaSample,
  type ArimaSpecification,
  type NamedSeries,
  type PreparedProblem,
} from './problem.ts';

/** What the user has fixed. */
export interface SearchConstraints {
  /** 1 for data without seasons. */
  readonly period: number;
  readonly seasonalOrder?: readonly number[];
  readonly hasConstant?: boolean;
}

const minSeasonalStrength = 0.64;
/** The 5% point of the KPSS statistic with a constant. */
const kpssCriticalValue = 0.463;
const minRootModulus = 1.01;
const maxModelCount = 94;
/** Loose for a candidate, since AICc differences below 0.1 do not matter. The chosen model is then estimated precisely. */
const searchSettings = { tolerance: 0.02, maxIterations: 25 };

/** The share of the detrended variance that STL attributes to the season (Wang, Smith and Hyndman 2006). */
function measureSeasonalStrength(values: Float64Array, period: number): number {
  const { trend, seasonal } = decomposeByStl(values, {
    period,
    seasonalWindow: defaultSeasonalWindow,
    isRobust: false,
  });
  const detrended = addScaledVector(values, trend, -1);
  return 1 - variance(addScaledVector(detrended, seasonal, -1)) / variance(detrended);
}

/** The regression's residuals, whose persistence decides the differences. */
export function removeRegressors(values: Float64Array, regressors: readonly NamedSeries[]): Float64Array {
  if (regressors.length === 0) return values;
  const design = fromColumns([values.map(() => 1), ...regressors.map((each) => each.values)]);
  return fitLinearModel(design, values, ['mean', ...regressors.map(({ name }) => name)]).residuals;
}

/**
 * D by seasonal strength, and then d by KPSS tests, as long as no regressor is differenced away.
 * @param errors From `removeRegressors`, without missing values.
 */
export function chooseDifferences(
  errors: Float64Array,
  regressors: readonly NamedSeries[],
  { period, seasonalOrder, hasConstant }: SearchConstraints,
): ArimaOrder {
  const createOrder = (d: number, seasonalD: number): ArimaOrder => ({
    order: [0, d, 0],
    seasonalOrder: seasonalOrder ?? [0, seasonalD, 0],
    period,
  });
  const keepsRegressors = (order: ArimaOrder): boolean =>
    regressors.every(({ values }) => !isConstant(applyPolynomial(buildDifferencePolynomial(order), values)));
  const isSeasonal =
    period > 1 &&
    errors.length > 2 * period + 4 &&
    measureSeasonalStrength(errors, period) > minSeasonalStrength &&
    keepsRegressors(createOrder(0, 1));
  let chosen = createOrder(0, Number(isSeasonal));
  let values = applyPolynomial(buildDifferencePolynomial(chosen), errors);
  for (const d of [1, 2]) {
    const next = createOrder(d, Number(isSeasonal));
    if (values.length < 4 || isConstant(values) || !keepsRegressors(next)) break;
    if (hasConstant && countDifferences(next) > 1) break;
    const { statistic } = runKpssTest(values, 'constant', Math.trunc((3 * Math.sqrt(values.length)) / 13));
    if (!(statistic > kpssCriticalValue)) break;
    [chosen, values] = [next, computeDifferences(values)];
  }
  return chosen;
}

/** Changes to the AR and MA orders, in the sequence in which they are tried. */
const moves = [
  [-1, 0],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, -1],
  [-1, 1],
  [1, -1],
  [1, 1],
];

/** The neighbour's estimates, with zeros for the new partial autocorrelations. */
function buildWarmStart(sizes: readonly number[], neighbour: ArimaEstimate | undefined): Float64Array {
  const ownSizes = neighbour ? listGroupSizes(neighbour.specification) : [0, 0, 0, 0];
  let offset = 0;
  return Float64Array.from(
    sizes.flatMap((size, group) => {
      const own = neighbour?.point.subarray(offset, (offset += ownSizes[group]));
      return range(0, size - 1).map((k) => own?.[k] ?? 0);
    }),
  );
}

export interface ArimaSearch {
  readonly estimate: ArimaEstimate;
  /** In the order of their fits. AICc is infinite for a model with a root within 1% of the unit circle. */
  readonly candidates: readonly { readonly specification: ArimaSpecification; readonly aicc: number }[];
}

/**
 * @param differences From `chooseDifferences`.
 * @throws {AnalysisError} If even white noise cannot be estimated.
 */
export function searchArima(sample: ArimaSample, differences: ArimaOrder, constraints: SearchConstraints): ArimaSearch {
  const { period, seasonalOrder } = constraints;
  const count = dropMissing(sample.values).length;
  const maxSeasonal = period > 1 && !seasonalOrder ? Math.min(2, Math.floor(count / 3 / period)) : 0;
  const hasSeasonalTerms = maxSeasonal > 0 || Boolean(seasonalOrder?.[0] || seasonalOrder?.[2]);
  const maxOrder = Math.min(5, Math.floor(count / 3), hasSeasonalTerms ? period - 1 : Infinity);
  const constants = [true, false].filter(
    (each) => each === (constraints.hasConstant ?? each) && !(each && countDifferences(differences) > 1),
  );
  const problems = new Map<boolean, PreparedProblem>();
  const candidates = new Map<string, ArimaSearch['candidates'][number]>();
  let best: ArimaEstimate | undefined;

  /** Whether the model is new, admissible and better than the best so far. */
  function tryModel(
    [p, q, seasonalP, seasonalQ]: readonly number[],
    hasConstant: boolean,
    neighbour?: ArimaEstimate,
  ): boolean {
    const specification = {
      order: [p, differences.order[1], q],
      seasonalOrder: seasonalOrder ?? [seasonalP, differences.seasonalOrder[1], seasonalQ],
      period,
      hasConstant,
    };
    const sizes = listGroupSizes(specification);
    const key = [...sizes, hasConstant].join();
    if (Math.min(...sizes) < 0 || Math.max(p, q) > maxOrder || candidates.has(key)) return false;
    if (!seasonalOrder && Math.max(seasonalP, seasonalQ) > maxSeasonal) return false;
    if (count < countRequiredObservations(specification, sample.regressors.length)) return false;
    const problem = problems.get(hasConstant) ?? prepareArimaProblem(sample, specification);
    problems.set(hasConstant, problem);
    const estimate = maximiseArimaLikelihood(
      problem,
      specification,
      [buildWarmStart(sizes, neighbour)],
      searchSettings,
    );
    const { ar, ma } = createPolynomialExpander(specification)(estimate.armaCoefficients);
    const aicc = [ar, ma].every((each) => hasRootsOutside(each, minRootModulus)) ? estimate.aicc : Infinity;
    candidates.set(key, { specification, aicc });
    if (!(aicc < (best?.aicc ?? Infinity))) return false;
    best = estimate;
    return true;
  }

  function tryNeighbours(current: ArimaEstimate): boolean {
    const [p, q, seasonalP, seasonalQ] = listGroupSizes(current.specification);
    const { hasConstant } = current.specification;
    return (
      moves.some(([ar, ma]) => tryModel([p, q, seasonalP + ar, seasonalQ + ma], hasConstant, current)) ||
      moves.some(([ar, ma]) => tryModel([p + ar, q + ma, seasonalP, seasonalQ], hasConstant, current)) ||
      constants.some((each) => tryModel([p, q, seasonalP, seasonalQ], each, current))
    );
  }

  const simplest = { ...differences, hasConstant: constants[constants.length - 1] };
  requireObservations(sample, simplest);
  const [startOrder, seasonalStart] = [Math.min(count < 10 ? 1 : 2, maxOrder), Math.min(1, maxSeasonal)];
  tryModel([startOrder, startOrder, seasonalStart, seasonalStart], constants[0]);
  tryModel([0, 0, 0, 0], constants[0]);
  tryModel([1, 0, seasonalStart, 0], constants[0]);
  tryModel([0, 1, 0, seasonalStart], constants[0]);
  tryModel([0, 0, 0, 0], simplest.hasConstant);
  while (best && candidates.size < maxModelCount && tryNeighbours(best));
  return {
    estimate: estimateArima(sample, best?.specification ?? simplest, best?.point),
    candidates: [...candidates.values()],
  };
}
