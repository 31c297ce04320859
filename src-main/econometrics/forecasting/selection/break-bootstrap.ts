/**
 * The distribution of sup-F without a break, by a recursive wild bootstrap. A VAR in the target and the predictors is
 * simulated with its own residuals under random signs, and the direct regression is rebuilt on each path. The paths have
 * the data's persistence, overlapping errors and changes in variance, all of which make the asymptotic test over-reject.
 */
import { add, multiply } from '../../../numerics/linear-algebra/matrix.ts';
import { Random } from '../../../numerics/random/random.ts';
import { buildRegression, fitDirectRegression, buildLaggedRegressors, type Regressor } from '../direct-regression.ts';
import { selectLagsByBic } from '../lag-selection.ts';
import { computeSupF, orthonormaliseSample } from './break-test.ts';
import { fitFromRow, type DirectSample } from './direct-sample.ts';

export interface BreakBootstrapInputs {
  readonly series: readonly Regressor[];
  /** The relative variance of each period, which weights the VAR's rows. */
  readonly variances?: Float64Array;
  /** Builds the tested regression from series like `series`. */
  readonly buildSample: (series: readonly Regressor[]) => DirectSample;
}

const maxVarLags = 4;

/** Each call of the result draws one path of every series. Periods that the VAR cannot explain keep their values. */
function createPathSampler({ series, variances }: BreakBootstrapInputs, random: Random): () => Regressor[] {
  const responses = series.map(({ values }) => values);
  const lags = selectLagsByBic(series, maxVarLags, variances);
  const regressors = buildLaggedRegressors(series, lags);
  const { coefficients } = fitDirectRegression(responses, regressors, 1, { variances });
  const { x, y, dates } = buildRegression(responses, regressors, 1);
  const residuals = add(y, multiply(x, coefficients), -1).data;
  const seriesCount = series.length;
  return () => {
    const paths = responses.map((values) => values.slice());
    for (let row = 0; row < dates.length; row++) {
      const t = dates[row];
      const sign = random.uniform() < 0.5 ? -1 : 1;
      for (let i = 0; i < seriesCount; i++) {
        let value = coefficients.data[i] + sign * residuals[row * seriesCount + i];
        for (let lag = 0, k = 1; lag < lags; lag++)
          for (let j = 0; j < seriesCount; j++) value += paths[j][t - lag] * coefficients.data[k++ * seriesCount + i];
        paths[i][t + 1] = value;
      }
    }
    return series.map(({ name }, i) => ({ name, values: paths[i] }));
  };
}

/**
 * Draws of sup-F, from a fixed seed, so that the test is a function of the data alone.
 * @throws {AnalysisError} If the series are too short for a VAR, or collinear.
 */
export function* drawBreakStatistics(inputs: BreakBootstrapInputs, trimming: number): Generator<number, never> {
  const drawPaths = createPathSampler(inputs, new Random(1, 'break bootstrap'));
  for (;;) {
    const sample = inputs.buildSample(drawPaths());
    yield computeSupF(orthonormaliseSample(sample, fitFromRow(sample)), trimming).statistic;
  }
}
