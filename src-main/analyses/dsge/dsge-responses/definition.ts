import { z } from 'zod';
import { advanced, distinct, option } from '../../../contract/options.ts';
import { createUnsupportedFeatureError } from '../../../econometrics/dsge/language/syntax.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { calibrateSimulation } from '../../../econometrics/dsge/optimal-policy/simple-rule.ts';
import { requireResponsesAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { solveModel } from '../../../econometrics/dsge/solution/solve.ts';
import type { MomentFilter } from '../../../econometrics/dynamics/filtered-moments.ts';
import { listFirstOrderWarnings } from '../../../models/dsge/input-warnings.ts';
import { smetsWoutersReference } from '../../../models/dsge/references.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildResponseResult } from '../../dynamics/response/result.ts';
import { smetsWoutersExample, smetsWoutersShockGroups } from '../example-inputs.ts';
import {
  estimateDrawWorkload,
  evaluateAtDraw,
  describeDraws,
  drawOptions,
  createFixedDraws,
  readDraws,
} from '../parameter-draws.ts';
import {
  findActiveShocks,
  selectReportedVariables,
  groupsOption,
  listShocks,
  buildShockGroups,
  variablesOption,
} from '../variables-and-shocks.ts';
import { type ResponseSetup, responseJob } from './tasks.ts';

/** @throws {AnalysisError} For the one-sided filter, which Dynare applies only to simulated moments. */
function getMomentFilter({ simulation: { momentFilter } }: Model): MomentFilter | undefined {
  if (momentFilter?.kind !== 'one-sided') return momentFilter;
  throw createUnsupportedFeatureError(
    momentFilter.location,
    'moments with the option one_sided_hp_filter',
    'Use hp_filter, or remove it.',
  );
}

export const dsgeResponses = defineAnalysis({
  id: 'dsge-responses',
  title: 'Responses and variance decompositions',
  group: 'dsge',
  help:
    'Shows how each shock moves the variables of a DSGE model, how volatile and persistent they are, and which ' +
    'shocks account for their variance at each horizon. If you give the draws of an estimation, every result has ' +
    'posterior bands.',
  references: [smetsWoutersReference],
  needs: { data: 'none', model: 'required' },
  options: z.strictObject({
    variables: variablesOption,
    ...drawOptions,
    periods: option(
      z.int().min(1).max(400).default(20),
      'Periods',
      'The length of each impulse response, counting the period of the shock.',
    ),
    horizons: option(
      distinct(z.int().min(1).max(1000)).min(1).max(20).default([1, 4, 8, 20, 40]),
      'Horizons',
      'The horizons at which the variance of forecast errors is decomposed. Horizon 1 is the period of the shock.',
    ),
    groups: groupsOption,
    lags: option(z.int().min(1).max(12).default(5), 'Lags', 'How many autocorrelations are given.', advanced),
  }),
  presets: [
    {
      id: 'smets-wouters',
      title: 'What drives Smets–Wouters',
      description: "Output growth, inflation and the policy rate, at the authors' posterior mode.",
      model: smetsWoutersExample.model,
      options: { variables: ['dy', 'pinfobs', 'robs'], groups: smetsWoutersShockGroups },
    },
  ],
  listReferences: ({ draws }) => ({ datasets: draws === undefined ? [] : [draws] }),
  prepare(options, inputs): ResponseSetup {
    const model = readModel(inputs.model(), options.draws === undefined ? 'solution' : 'estimation');
    const draws =
      options.draws === undefined
        ? createFixedDraws(calibrateSimulation(model).calibration)
        : readDraws(model, inputs, options);
    const solution = evaluateAtDraw(draws, 0, (calibration) => solveModel(model, calibration));
    requireResponsesAvoidKinks(model, draws, options.periods);
    const shocks = findActiveShocks(model, [solution.shockCovariance]);
    return {
      model,
      draws,
      shocks,
      variables: selectReportedVariables(model, options.variables),
      groups: buildShockGroups(model, options.groups, shocks),
      periods: options.periods,
      horizons: options.horizons.toSorted((a, b) => a - b),
      lags: options.lags,
      momentFilter: getMomentFilter(model),
    };
  },
  estimateWorkload: ({ model, draws, periods, variables, shocks }) =>
    estimateDrawWorkload(model, {
      optionPaths: ['periods'],
      drawCount: draws.count,
      valuesPerDraw: periods * variables.length * shocks.length,
    }),
  tasks: [responseJob.task],
  async run(setup, runner) {
    const { kept } = await responseJob.perform(setup, runner);
    const described = describeDraws(setup.draws);
    const context = { ...described, warnings: [...described.warnings, ...listFirstOrderWarnings(setup.model)] };
    const shocks = listShocks(setup.model).filter((_, shock) => setup.shocks.includes(shock));
    return buildResponseResult({ ...setup, context, shocks }, kept);
  },
});
