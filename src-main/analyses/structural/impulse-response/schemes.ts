/** The responses, bands and decompositions under each scheme of identification. */
import { independentRows, resampleRows } from '../../../econometrics/regression/bootstrap.ts';
import type { VarParameters } from '../../../econometrics/var/parameters.ts';
import { computeFlatPosterior } from '../../../econometrics/var/posterior.ts';
import { summariseResponses } from '../../../econometrics/var/structural/bands.ts';
import {
  computeReportedResponses,
  type ShockDecomposition,
} from '../../../econometrics/var/structural/decomposition.ts';
import { impactFunctions } from '../../../econometrics/var/structural/identification.ts';
import { ExternalInstrument } from '../../../econometrics/var/structural/instrument.ts';
import { createConjugateProposals, createPosteriorProposals } from '../../../econometrics/var/structural/proposals.ts';
import { RestrictedSampler, type RestrictedDraw } from '../../../econometrics/var/structural/restricted-sampler.ts';
import { withContext } from '../../../contract/errors.ts';
import { add, at, buildMatrix, scaleMatrix, selectRows, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { pickElements } from '../../../numerics/linear-algebra/vectors.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { findColumn } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import {
  bootstrapFit,
  computeScaledResiduals,
  decomposeFit,
  generatePosteriorDraws,
  type IdentifiedShocks,
  type VarFit,
} from './fit.ts';
import { formatSource, locateResidualRows, type Restrictions } from './restrictions.ts';

/** Under restrictions, the decompositions are means over the first draws, up to this effective sample size. */
const decompositionSampleSize = 300;

export function identifyByFormula(fit: VarFit, type: keyof typeof impactFunctions, random: Random): IdentifiedShocks {
  const { pointEstimate, settings } = fit;
  const { names, shockNames, options } = fit.inputs;
  const shocks = shockNames.map((name) => names.indexOf(name));
  const selectShocks = (all: Matrix): Matrix => buildMatrix(all.rows, shocks.length, (i, j) => at(all, i, shocks[j]));
  const computeResponses = ({ coefficients }: VarParameters, all: Matrix): Matrix =>
    computeReportedResponses(coefficients, selectShocks(all), settings);
  const createUnitRootError = (): Error =>
    createOptionError(
      'identification.type',
      'unit-root',
      'The VAR has a unit root, so the long-run responses that identification.type="long-run" restricts do not exist.',
      'Use growth rates or differences of the series that trend.',
    );
  const allShocks = impactFunctions[type](pointEstimate);
  if (!allShocks) throw createUnitRootError();

  const isLeastSquares = options.model.type === 'var';
  const drawRows = (): Int32Array => resampleRows(fit.rows.length, independentRows, random);
  const draws: Matrix[] = [];
  for (const draw of isLeastSquares ? bootstrapFit(fit, drawRows) : generatePosteriorDraws(fit)) {
    const impact = impactFunctions[type](draw);
    if (impact) draws.push(computeResponses(draw, impact));
  }
  if (draws.length < 0.9 * options.identification.draws) throw createUnitRootError();
  // The Cholesky factor of D Σ D is D times that of Σ. No other scheme's impact follows the volatility in that way.
  const scales = type === 'cholesky' ? fit.innovationScales : undefined;
  return {
    responses: {
      ...summariseResponses(draws),
      ...(isLeastSquares && { irf: computeResponses(pointEstimate, allShocks) }),
    },
    decomposition: decomposeFit(fit, pointEstimate, { impact: selectShocks(allShocks), allShocks, scales }),
  };
}

export function identifyByInstrument(fit: VarFit, name: string, random: Random): IdentifiedShocks {
  const { pointEstimate, settings } = fit;
  const { frame, names, shockNames, options } = fit.inputs;
  const series = names.indexOf(shockNames[0]);
  const instrument = new ExternalInstrument(name, pickElements(findColumn(frame, name).values, fit.rows), fit.scales);
  const { impact, firstStage } = withContext(
    { subject: `First stage of "${name}"`, place: { option: 'identification.instrument' } },
    () => instrument.identifyShock(pointEstimate, computeScaledResiduals(fit, pointEstimate), series),
  );
  const computeResponses = ({ coefficients }: VarParameters, { data, ...shape }: Matrix): Matrix =>
    computeReportedResponses(coefficients, { ...shape, data: data.map((value) => value / data[series]) }, settings);

  const direction = Math.sign(instrument.computeCovariances(computeScaledResiduals(fit, pointEstimate)).data[series]);
  const draws: Matrix[] = [];
  const signs: number[] = [];
  const addDraw = (parameters: VarParameters, residuals: Matrix, sourceRows: Int32Array): void => {
    const covariances = instrument.computeCovariances(residuals, sourceRows);
    // A resample of a sparse instrument may be constant.
    if (!(Math.abs(covariances.data[series]) > 0)) return;
    draws.push(computeResponses(parameters, covariances));
    signs.push(direction * Math.sign(covariances.data[series]));
  };
  if (options.model.type === 'var') {
    for (const draw of bootstrapFit(fit, () => instrument.drawRows(random)))
      addDraw(draw, draw.computeResiduals(), draw.sourceRows);
  } else {
    for (const draw of generatePosteriorDraws(fit)) {
      const sourceRows = instrument.drawRows(random);
      addDraw(draw, selectRows(computeScaledResiduals(fit, draw), sourceRows), sourceRows);
    }
  }
  return {
    responses: { ...summariseResponses(draws, Float64Array.from(signs)), irf: computeResponses(pointEstimate, impact) },
    decomposition: decomposeFit(fit, pointEstimate, { impact }),
    firstStage,
  };
}

function createUnmetRestrictionsError(sampler: RestrictedSampler, { sources }: Restrictions): Error {
  const { acceptedCount, candidateCount, bindingSource } = sampler;
  const source = sources[bindingSource];
  const outcome = acceptedCount === 0 ? 'None' : `Only ${acceptedCount}`;
  return createOptionError(
    source.optionPath,
    'restrictions-not-met',
    `${outcome} of ${candidateCount.toLocaleString('en')} candidate draws met every restriction. The closest rejected one failed the restriction that ${formatSource(source)}. The restrictions conflict with each other or with the data.`,
    'Remove that restriction, or restrict fewer periods, series or shocks.',
  );
}

function combineDecompositions(mean: ShockDecomposition, next: ShockDecomposition, share: number): ShockDecomposition {
  const combine = (key: keyof ShockDecomposition): Matrix => add(scaleMatrix(mean[key], 1 - share), next[key], share);
  return { shares: combine('shares'), innovations: combine('innovations'), shocks: combine('shocks') };
}

/** A `var` has Uhlig's (2005) flat prior, under which Σ is inverse Wishart with as many degrees of freedom as rows. */
export function identifyByRestrictions(fit: VarFit, restrictions: Restrictions, random: Random): IdentifiedShocks {
  const { frame, names, options } = fit.inputs;
  const proposals =
    options.model.type === 'var'
      ? createConjugateProposals({ ...computeFlatPosterior(fit.sample), degreesOfFreedom: fit.rows.length }, random)
      : createPosteriorProposals(fit.getDraw);
  const set = locateResidualRows(restrictions, frame, fit.rows);
  const sampler = new RestrictedSampler(set, names.length, proposals, fit, random);
  const draws: Matrix[] = [];
  const weights = new Float64Array(options.identification.draws);
  const drawNext = (): RestrictedDraw => {
    const draw = sampler.drawNext();
    if (draw) return draw;
    throw createUnmetRestrictionsError(sampler, restrictions);
  };
  const first = drawNext();
  let decomposition = decomposeFit(fit, first.parameters, { impact: first.impact });
  let [total, squares, isDecomposing] = [0, 0, true];
  for (let i = 0; i < weights.length; i++) {
    const { parameters, impact, logWeight } = i === 0 ? first : drawNext();
    weights[i] = Math.exp(logWeight - first.logWeight);
    total += weights[i];
    squares += weights[i] ** 2;
    draws.push(computeReportedResponses(parameters.coefficients, impact, fit.settings));
    if (i === 0 || !isDecomposing) continue;
    decomposition = combineDecompositions(decomposition, decomposeFit(fit, parameters, { impact }), weights[i] / total);
    isDecomposing = total ** 2 / squares < decompositionSampleSize;
  }
  const responses = summariseResponses(draws, weights);
  // A response that is restricted to zero is exactly zero, not rounding error.
  for (const { shock, series, horizon, sign } of set.responses) {
    const isCumulated = horizon > 0 && fit.settings.cumulations.some((each) => each.series === series);
    if (sign !== 0 || horizon >= options.periods || isCumulated) continue;
    for (const { data, columns } of Object.values(responses))
      data[(horizon * names.length + series) * columns + shock] = 0;
  }
  const { candidateCount, acceptedCount, rejectedShares } = sampler;
  return {
    responses,
    decomposition,
    sampler: {
      candidates: candidateCount,
      acceptanceRate: acceptedCount / candidateCount,
      effectiveSampleSize: total ** 2 / squares,
      rejectedShares,
    },
  };
}
