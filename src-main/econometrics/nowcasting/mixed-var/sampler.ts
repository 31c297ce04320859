/**
 * The Gibbs sampler of a monthly VAR in which quarterly series are latent (Schorfheide and Song 2015), under the
 * conjugate Minnesota prior. It alternates all missing values at once with the parameters. Series 0 is the target.
 */
import { AnalysisError } from '../../../contract/errors.ts';
import { formatPeriod } from '../../../contract/periods.ts';
import { choleskySolve, requireCholesky, solveLower } from '../../../numerics/linear-algebra/cholesky.ts';
import {
  add,
  at,
  buildMatrix,
  crossProduct,
  multiply,
  scaleMatrix,
  transpose,
  zeros,
  type Matrix,
} from '../../../numerics/linear-algebra/matrix.ts';
import { substituteBackward } from '../../../numerics/linear-algebra/skyline.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { classifyConvergence, diagnoseChains, type Diagnostics } from '../../mcmc/convergence.ts';
import { computeLagPrecision, constantPrecision, getPriorDegreesOfFreedom } from '../../var/minnesota-prior.ts';
import type { VarParameters } from '../../var/parameters.ts';
import { drawCovarianceRoot } from '../../var/posterior.ts';
import { computeStandardisation, listObservedRows, resizePanel, standardiseValues, type Panel } from '../panel.ts';
import { computeLatentMeans, createLatentPosterior, extractObservedPart, stackWindows } from './latent-posterior.ts';
import { aggregateMonthlyValues, assembleMonthlyValues, createVarLayout } from './layout.ts';
import type { MixedVarModel } from './smoother.ts';

export interface MixedVarSettings {
  readonly lags: number;
  readonly tightness: number;
  /** The chains stop here even if they have not converged. */
  readonly maxDraws: number;
}

export interface MixedVarEstimate extends MixedVarModel {
  readonly posteriorMean: VarParameters;
  /** Evenly thinned. */
  readonly draws: readonly VarParameters[];
  /** Of all chains, after burn-in. */
  readonly drawCount: number;
  /** Of the nowcast at each draw's parameters. */
  readonly diagnostics: Diagnostics;
}

interface Prior {
  /** The diagonal of Ω⁻¹. */
  readonly precisions: Float64Array;
  /** The mean of the coefficients, and the scale of the inverse Wishart. */
  readonly centre: VarParameters;
}

const chainCount = 2;
const burnIn = 150;
const batchLength = 250;
const thinning = 5;
const maxKeptDraws = 200;
/** Adler's (1981) over-relaxation of both normal steps, which shortens the random walk between them. */
const relaxation = -0.8;
const minMonthCount = 24;

/** Each own first lag is centred on the series' autocorrelation, converted to months; for a quarterly change on 0. */
function buildPrior({ series, values }: Panel, { lags, tightness }: MixedVarSettings): Prior {
  const ownLags = series.map(({ isQuarterly, isLevel }, j) => {
    if (isQuarterly && !isLevel) return 0;
    const step = isQuarterly ? 3 : 1;
    let [products, squares] = [0, 0];
    for (const t of listObservedRows(values, j)) {
      const previous = t < step ? NaN : at(values, t - step, j);
      if (Number.isNaN(previous)) continue;
      products += previous * at(values, t, j);
      squares += previous * previous;
    }
    const correlation = Math.max(isQuarterly ? 0 : -0.999, Math.min(0.999, products / squares || 0));
    return isQuarterly ? Math.cbrt(correlation) : correlation;
  });
  const variances = ownLags.map((ar) => 1 - ar * ar);
  const n = series.length;
  const lagPrecisions = range(1, lags).flatMap((lag) =>
    variances.map((variance) => computeLagPrecision(tightness, lag, variance)),
  );
  return {
    precisions: Float64Array.of(constantPrecision, ...lagPrecisions),
    centre: {
      coefficients: buildMatrix(1 + n * lags, n, (i, j) => (i === j + 1 ? ownLags[j] : 0)),
      covariance: buildMatrix(n, n, (i, j) => (i === j ? variances[i] : 0)),
    },
  };
}

/** A draw from N(mean, V) that leaves that distribution invariant, given the last draw and a draw of N(0, V). */
function relaxDraw(previous: Float64Array, means: Float64Array, noise: Float64Array): Float64Array {
  const scale = Math.sqrt(1 - relaxation ** 2);
  for (let i = 0; i < noise.length; i++) noise[i] = means[i] + relaxation * (previous[i] - means[i]) + scale * noise[i];
  return noise;
}

/** The coefficients given the last Σ, and then Σ given them, from complete monthly values. */
function drawParameters(
  monthly: Matrix,
  lags: number,
  prior: Prior,
  previous: VarParameters,
  random: Random,
): VarParameters {
  const { precisions, centre } = prior;
  const { rows: k, columns: n } = centre.coefficients;
  const products = crossProduct(stackWindows(monthly, lags));
  const getPosition = (i: number): number => (i === 0 ? products.rows - 1 : n + i - 1);
  const gram = buildMatrix(
    k,
    k,
    (a, b) => at(products, getPosition(a), getPosition(b)) + (a === b ? precisions[a] : 0),
  );
  const cross = buildMatrix(
    k,
    n,
    (a, j) => at(products, getPosition(a), j) + precisions[a] * at(centre.coefficients, a, j),
  );
  const root = requireCholesky(gram, 'posterior precision');
  const means = choleskySolve(root, cross);
  const standardNoise = solveLower(root, { rows: k, columns: n, data: random.normals(k * n) }, true);
  const noise = multiply(standardNoise, transpose(requireCholesky(previous.covariance, 'innovation covariance')));
  const coefficients = { ...means, data: relaxDraw(previous.coefficients.data, means.data, noise.data) };

  // The scale is S₀ + U′U + (B − B₀)′Ω⁻¹(B − B₀), written around the posterior mean of B.
  const priorTerm = buildMatrix(
    n,
    n,
    (i, j) =>
      at(products, i, j) +
      at(centre.covariance, i, j) +
      (i === j ? precisions[i + 1] * at(centre.coefficients, i + 1, i) ** 2 : 0),
  );
  const deviation = crossProduct(crossProduct(root, add(coefficients, means, -1)));
  const scale = add(add(priorTerm, crossProduct(means, cross), -1), deviation);
  const degreesOfFreedom = getPriorDegreesOfFreedom(n) + monthly.rows - lags + k;
  return {
    coefficients,
    covariance: crossProduct(
      drawCovarianceRoot(transpose(requireCholesky(scale, 'inverse Wishart scale')), degreesOfFreedom, random),
    ),
  };
}

/** The sample from the first month in which every monthly series has started, to the first unpublished quarter or later. */
function selectSample(panel: Panel, lags: number): { sample: Panel; nowcastRow: number } {
  const observed = panel.series.map((_, j) => listObservedRows(panel.values, j));
  const starts = observed.map((rows, j) =>
    panel.series[j].isQuarterly && j > 0 ? 0 : Math.max(0, rows[0] - (j === 0 ? 4 : 0)),
  );
  const start = Math.max(...starts);
  const nowcastRow = observed[0][observed[0].length - 1] + 3;
  if (nowcastRow - 3 - start < minMonthCount + lags) {
    throw new AnalysisError({
      code: 'too-few-observations',
      message: `A VAR with lags=${lags} requires ${minMonthCount + lags} months with the target, but "${panel.series[starts.indexOf(start)].name}" starts only in ${formatPeriod(panel.firstMonth + start, 'monthly')}.`,
      remedy: 'Leave that series out, or use fewer lags or a longer sample.',
    });
  }
  const end = Math.max(nowcastRow, ...observed.map((rows) => rows[rows.length - 1]));
  return {
    sample: resizePanel(panel, panel.firstMonth + start, panel.firstMonth + end),
    nowcastRow: nowcastRow - start,
  };
}

/** Extends the chains until the nowcast meets the usual limits on R-hat and effective sample size. */
export function sampleMixedVar(panel: Panel, settings: MixedVarSettings, random: Random): MixedVarEstimate {
  const { lags, maxDraws } = settings;
  const { sample, nowcastRow } = selectSample(panel, lags);
  const standardisation = computeStandardisation(panel);
  const values = standardiseValues(sample.values, standardisation);
  const prior = buildPrior({ ...sample, values }, settings);
  const layout = createVarLayout(sample, lags);
  const observed = extractObservedPart(layout, values);
  const latentCount = layout.envelope.offsets.length;
  const n = layout.seriesCount;

  const chains = range(1, chainCount).map((index) => {
    const stream = random.split(index);
    return { random: stream, parameters: prior.centre, latent: stream.normals(latentCount), nowcasts: [] as number[] };
  });
  const advanceChain = (chain: (typeof chains)[number]): number => {
    const posterior = createLatentPosterior(layout, chain.parameters);
    const [means, noise] = [computeLatentMeans(posterior, observed), chain.random.normals(latentCount)];
    substituteBackward(posterior.factor, noise);
    chain.latent = relaxDraw(chain.latent, means, noise);
    chain.parameters = drawParameters(
      assembleMonthlyValues(layout, values, chain.latent),
      lags,
      prior,
      chain.parameters,
      chain.random,
    );
    return aggregateMonthlyValues(layout, assembleMonthlyValues(layout, values, means), nowcastRow, 0);
  };
  for (const chain of chains) for (let i = 0; i < burnIn; i++) advanceChain(chain);

  let sums: VarParameters = { coefficients: zeros(1 + n * lags, n), covariance: zeros(n, n) };
  const thinned: VarParameters[] = [];
  let drawCount = 0;
  let diagnostics: Diagnostics;
  do {
    for (const chain of chains) {
      for (let i = 0; i < batchLength; i++) {
        chain.nowcasts.push(advanceChain(chain));
        const { coefficients, covariance } = chain.parameters;
        sums = { coefficients: add(sums.coefficients, coefficients), covariance: add(sums.covariance, covariance) };
        if (++drawCount % thinning === 0) thinned.push(chain.parameters);
      }
    }
    diagnostics = diagnoseChains(chains.map(({ nowcasts }) => Float64Array.from(nowcasts)));
  } while (classifyConvergence(diagnostics) !== 'converged' && drawCount < maxDraws);

  const keptCount = Math.min(maxKeptDraws, thinned.length);
  return {
    ...standardisation,
    firstMonth: sample.firstMonth,
    lags,
    posteriorMean: {
      coefficients: scaleMatrix(sums.coefficients, 1 / drawCount),
      covariance: scaleMatrix(sums.covariance, 1 / drawCount),
    },
    draws: range(0, keptCount - 1).map((i) => thinned[Math.floor((i * thinned.length) / keptCount)]),
    drawCount,
    diagnostics,
  };
}
