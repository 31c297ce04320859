import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { option } from '../../../contract/options.ts';
import type { Warning } from '../../../contract/result.ts';
import { checkEquilibria, listUnresolvedWarnings } from '../../../econometrics/dsge/occbin/equilibrium-check.ts';
import { requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { sampleOptions } from '../../../models/dsge/sample.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { Random } from '../../../numerics/random/random.ts';
import { mean } from '../../../numerics/statistics.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildForecastResult } from '../../dynamics/forecast/result.ts';
import { smetsWoutersExample } from '../example-inputs.ts';
import { attachUnits, describeDsgeFit, prepareDsgeFit } from '../fitted-model.ts';
import { estimateDrawWorkload, evaluateAtDraw, drawOptions } from '../parameter-draws.ts';
import {
  findActiveShocks,
  selectReportedVariables,
  listShocks,
  describeReportedVariable,
  requireDetermined,
  variablesOption,
} from '../variables-and-shocks.ts';
import { conditionsOption, readConditions } from './conditions.ts';
import type { ForecastSetup } from './setup.ts';
import { computeForecastDraw, forecastJob } from './tasks.ts';

/** @throws {AnalysisError} If every draw is explosive. */
function checkExplosiveDraws({ model, draws }: ForecastSetup, keptCount: number): Warning[] {
  const cause = `an explosive root, which qz_criterium=${model.estimation.dividingModulus} accepts`;
  if (keptCount === 0) {
    throw new AnalysisError({
      code: 'explosive-solution',
      message: `The solution has ${cause}, so its forecasts diverge.`,
      remedy: 'Remove qz_criterium, and write the model in stationary variables or with exact unit roots.',
      place: { file: model.file },
    });
  }
  const message = `${draws.count - keptCount} of ${draws.count} draws have ${cause}, and are left out of the forecast.`;
  return keptCount < draws.count ? [{ code: 'explosive-draws', message }] : [];
}

const exampleOptions = { variables: ['dy', 'pinfobs', 'robs', 'labobs'], from: '1965Q1' };
const ratePath = { variable: 'robs', values: [0.5, 0.75, 1, 1, 1, 1] };

export const dsgeForecast = defineAnalysis({
  id: 'dsge-forecast',
  title: 'Forecasts and scenarios',
  group: 'dsge',
  help:
    'Draws fan charts for any variable of a DSGE model. Hold some variables to a path, such as one for the ' +
    'interest rate, to see the scenario beside the unconditional forecast, with the shocks that it requires. A ' +
    'path may be announced, and forecasts respect a lower bound.',
  references: [
    'Waggoner, D. F. and T. Zha (1999). Conditional forecasts in dynamic multivariate models. Review of Economics and Statistics 81, 639–651.',
  ],
  needs: { data: 'optional', model: 'required' },
  options: z.strictObject({
    variables: variablesOption,
    horizon: option(
      z.int().min(1).max(100).default(12),
      'Forecast horizon',
      'How many periods after the sample are forecast.',
    ),
    conditions: conditionsOption,
    ...drawOptions,
    ...sampleOptions,
    ...volatilityOptions,
  }),
  presets: [
    {
      id: 'rate-scenario',
      title: 'A slower rise in the policy rate',
      description: 'From 2022Q2, policy shocks let the rate reach 4% a year after three quarters, and hold it there.',
      ...smetsWoutersExample,
      options: { ...exampleOptions, conditions: [{ ...ratePath, shock: 'eta_r' }] },
    },
    {
      id: 'likeliest-scenario',
      title: 'What would make the rate rise more slowly',
      description: 'The same path, brought about by the most likely mixture of all shocks.',
      ...smetsWoutersExample,
      options: { ...exampleOptions, conditions: [ratePath] },
    },
    {
      id: 'fan-charts',
      title: 'Fan charts from Smets–Wouters',
      description: 'Three years ahead from 2022Q2.',
      ...smetsWoutersExample,
      options: exampleOptions,
    },
    {
      id: 'lower-bound',
      title: 'Forward guidance at the lower bound',
      description: 'From 2020Q4, the bank announces that its rate will stay at zero for two years.',
      ...smetsWoutersExample,
      model: 'example:lower-bound',
      options: {
        variables: ['rate', 'inflation', 'dy', 'x'],
        from: '1985Q1',
        to: '2020Q4',
        conditions: [{ variable: 'rate', values: [0, 0, 0, 0, 0, 0, 0, 0], shock: 'e_r', announced: true }],
      },
    },
  ],
  listReferences: ({ draws }) => ({ datasets: draws === undefined ? [] : [draws] }),
  prepare(options, resources): ForecastSetup {
    const fitted = prepareDsgeFit(options, resources);
    const { model, firstSmoother: trial, draws } = fitted;
    const shocks = findActiveShocks(model, [trial.model.stateSpace.shockCovariance]);
    const paths = readConditions(model, options.conditions, options.horizon, shocks);
    const indices = [
      ...new Set([...selectReportedVariables(model, options.variables), ...paths].map(({ variable }) => variable)),
    ];
    const variables = attachUnits(
      fitted,
      indices.map((variable) => describeReportedVariable(model, variable)),
    );
    requireDetermined(trial, variables);
    const conditions = paths.map((condition) => ({ ...condition, variable: indices.indexOf(condition.variable) }));
    const setup = { ...fitted, variables, shocks, conditions, horizons: options.horizon };
    // Reject infeasible conditions, and a single explosive solution, before the run is stored in the project.
    const { kept } = evaluateAtDraw(draws, 0, (calibration) =>
      computeForecastDraw(setup, calibration, new Random(0), 1),
    );
    if (draws.count === 1) checkExplosiveDraws(setup, kept.length);
    requirePathsAvoidKinks(fitted, options.horizon, paths, 'unconstrained');
    return setup;
  },
  estimateWorkload: ({ model, draws, horizons, variables, shocks }) =>
    estimateDrawWorkload(model, {
      optionPaths: ['horizon'],
      drawCount: draws.count,
      valuesPerDraw: 4 * horizons * (variables.length + shocks.length),
    }),
  tasks: [forecastJob.task],
  async run(setup, runner) {
    const { kept, averaged } = await forecastJob.perform(setup, runner);
    const fit = describeDsgeFit(setup);
    const warnings = [
      ...fit.warnings,
      ...checkExplosiveDraws(setup, kept.length),
      ...[0, 1].flatMap((stage) => checkEquilibria(kept.flatMap(({ equilibria }) => equilibria?.[stage] ?? []))),
      ...listUnresolvedWarnings(mean(kept.map(({ unresolvedCount = 0 }) => unresolvedCount)), setup.sample.data.rows),
    ];
    const context = { ...fit, warnings };
    const constraints = setup.model.compiled.regimes?.constraints.map(({ name }) => name);
    const inputs = { ...setup, context, constraints, shocks: listShocks(setup.model), activeShocks: setup.shocks };
    return buildForecastResult(inputs, kept, averaged[0]);
  },
});
