/** The reported results for one quantile level, computed from its fit and bootstrap draws. */
import { mapSampleRows } from '../../../econometrics/quantile/design.ts';
import { computeLevelResiduals, computeLevelScores } from '../../../econometrics/quantile/inference.ts';
import { computeBootstrapInterval } from '../../../econometrics/quantile/multiplier-bootstrap.ts';
import {
  isAutocorrelated,
  testLinearRestrictions,
  type RestrictionTest,
} from '../../../econometrics/quantile/sandwich.ts';
import { centreColumns } from '../../../econometrics/regression/hac.ts';
import { crossProduct, dot, fromRows, scaleMatrix, zeros } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { buildCoefficientRows, type CoefficientRow } from '../coefficients.ts';
import { isBootstrap, type QuantileRegressionInputs } from './inputs.ts';
import type { FittedLevel, AlternativeEstimate } from './tasks.ts';

export interface LevelResult extends FittedLevel {
  readonly rows: readonly CoefficientRow[];
  readonly failedDraws: number;
  readonly shareBelow: number;
  readonly hasAutocorrelation: boolean;
  readonly hypothesis?: RestrictionTest & { readonly estimate: number };
  /** On the rows of the sample. */
  readonly fitted: Float64Array;
  /** 1 / x′(db/dτ), on the rows of the sample; NaN where that is not positive. */
  readonly densities: Float64Array;
}

export function buildSandwichRows(
  { design, options }: QuantileRegressionInputs,
  { fit, sandwich }: FittedLevel,
): CoefficientRow[] {
  const covariance = sandwich?.covariance ?? zeros(design.names.length, design.names.length);
  return buildCoefficientRows(
    design.names,
    { ...sandwich, coefficients: fit.coefficients, covariance },
    options.confidence,
  );
}

const minDrawCount = 20;

function computeInference(
  inputs: QuantileRegressionInputs,
  level: FittedLevel,
  draws: readonly Float64Array[],
): Pick<LevelResult, 'rows' | 'hypothesis'> {
  const { design, options, intervals } = inputs;
  const { coefficients } = level.fit;
  const fromDraws =
    draws.length >= minDrawCount
      ? scaleMatrix(crossProduct(centreColumns(fromRows(draws))), 1 / (draws.length - 1))
      : undefined;
  const covariance =
    (isBootstrap(intervals) ? fromDraws : level.sandwich?.covariance) ??
    zeros(coefficients.length, coefficients.length);
  // The automatic bootstrap requires as many rows in the tail as the corrected sandwich.
  const sandwichDegrees = level.sandwich?.degreesOfFreedom;
  const degreesOfFreedom = isBootstrap(intervals) && sandwichDegrees !== 0 ? undefined : sandwichDegrees;
  const estimate = { coefficients, covariance, degreesOfFreedom };
  const rows = buildCoefficientRows(design.names, estimate, options.confidence).map((row, j) => {
    if (!isBootstrap(intervals) || !fromDraws || degreesOfFreedom === 0) return row;
    const [lower, upper] = computeBootstrapInterval(
      row.estimate,
      draws.map((draw) => draw[j]),
      intervals,
      options.confidence,
    );
    return { ...row, lower, upper };
  });
  const given = new Map(Object.entries(options.hypothesis));
  const weights = design.names.map((name) => given.get(name) ?? 0);
  const test = testLinearRestrictions(estimate, fromRows([weights]), [options.hypothesisValue]);
  return { rows, hypothesis: test && { ...test, estimate: dot(weights, coefficients) } };
}

export function buildLevelResult(
  inputs: QuantileRegressionInputs,
  level: FittedLevel,
  draws: readonly Float64Array[],
): LevelResult {
  const { design, problem, intervals, options } = inputs;
  const { fit, sandwich } = level;
  const residuals = computeLevelResiduals(problem, fit);
  const sparsities = mapSampleRows(design, (x) => (sandwich ? dot(x, sandwich.derivative) : NaN));
  return {
    ...level,
    ...computeInference(inputs, level, draws),
    failedDraws: isBootstrap(intervals) ? options.draws - draws.length : 0,
    shareBelow: mean(residuals.map((r) => Number(r < 0))),
    hasAutocorrelation: design.sample.frequency !== 'undated' && isAutocorrelated(computeLevelScores(fit, residuals)),
    fitted: mapSampleRows(design, (x) => dot(x, fit.coefficients)),
    densities: sparsities.map((sparsity) => (sparsity > 0 ? 1 / sparsity : NaN)),
  };
}

export interface QuantileRegressionEstimates {
  readonly levels: readonly LevelResult[];
  readonly process: readonly FittedLevel[];
  readonly alternatives: readonly AlternativeEstimate[];
}

export function describeSandwich({ options, dependence }: QuantileRegressionInputs): string {
  if (dependence.isSmallSample) return 'the corrected sandwich';
  const density = options.method === 'exact' ? " with Powell's kernel" : '';
  return `the sandwich${density}, for ${dependence.lags > 0 ? `Newey–West's ${formatCount(dependence.lags, 'lag')}` : 'independent rows'}`;
}
