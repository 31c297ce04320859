import { z } from 'zod';
import { modelVariableName, option, period } from '../../../contract/options.ts';
import { listIgnoredConstraintWarnings, requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { smetsWoutersReference, durbinKoopmanReference } from '../../../models/dsge/references.ts';
import { sampleOptions } from '../../../models/dsge/sample.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildHistoryResult } from '../../dynamics/history/result.ts';
import { initialConditionsName } from '../../dynamics/history/inputs.ts';
import { smetsWoutersExample, smetsWoutersShockGroups } from '../example-inputs.ts';
import { describeFilterStart } from '../filter-description.ts';
import { attachUnits, describeDsgeFit, prepareDsgeFit } from '../fitted-model.ts';
import { drawOptions } from '../parameter-draws.ts';
import {
  findActiveShocks,
  selectReportedVariables,
  groupsOption,
  listShocks,
  requireDetermined,
  buildShockGroups,
  variablesOption,
} from '../variables-and-shocks.ts';
import { defaultChartedPeriodCount, defineOutputGap, findFirstChartedRow, type HistorySetup } from './inputs.ts';
import { estimateHistory, estimateHistoryWorkload, historyJob } from './tasks.ts';

export const dsgeHistory = defineAnalysis({
  id: 'dsge-history',
  title: 'History through a DSGE model',
  group: 'dsge',
  help:
    'Uses a DSGE model to estimate the history of its unobserved variables, the output gap and the shocks, each ' +
    'with bands. It also shows how much each group of shocks contributed to each variable in each period.',
  references: [durbinKoopmanReference, smetsWoutersReference],
  needs: { data: 'optional', model: 'required' },
  options: z.strictObject({
    variables: variablesOption,
    outputGap: option(
      z
        .strictObject({
          variable: option(modelVariableName, 'Variable', 'The gap itself, or output.'),
          less: option(modelVariableName.optional(), 'Less', 'Potential output, if the first is output.'),
        })
        .optional(),
      'Output gap',
      'A variable, or one variable less another, measured from the steady state.',
    ),
    groups: groupsOption,
    ...drawOptions,
    chartFrom: option(
      period.optional(),
      'Chart decompositions from',
      `Default: the last ${defaultChartedPeriodCount} periods. The numbers cover the whole sample.`,
    ),
    ...sampleOptions,
    ...volatilityOptions,
  }),
  presets: [
    {
      id: 'smets-wouters',
      title: 'The output gap through two recessions',
      description: 'Output less its level under flexible prices, and the shocks behind it, 1965Q1 to 2022Q2.',
      ...smetsWoutersExample,
      options: {
        variables: ['dy', 'pinfobs', 'robs'],
        outputGap: { variable: 'y', less: 'y_f' },
        groups: smetsWoutersShockGroups,
        from: '1965Q1',
      },
    },
  ],
  listReferences: ({ draws }) => ({ datasets: draws === undefined ? [] : [draws] }),
  prepare(options, resources): HistorySetup {
    const fitted = prepareDsgeFit(options, resources);
    const { model, firstSmoother: trial, draws } = fitted;
    const gap = options.outputGap ? [defineOutputGap(model, options.outputGap)] : [];
    const quantities = [...gap, ...attachUnits(fitted, selectReportedVariables(model, options.variables))];
    requireDetermined(trial, quantities);
    requirePathsAvoidKinks(fitted, 0, [], 'unconstrained');
    const { shockCovariance, overrides = [] } = trial.model.stateSpace;
    const shocks = findActiveShocks(model, [
      shockCovariance,
      ...overrides.flatMap((each) => each?.shockCovariance ?? []),
    ]);
    return {
      ...fitted,
      quantities,
      shocks,
      groups: buildShockGroups(model, options.groups, shocks, [initialConditionsName]),
      pathsPerDraw: Math.ceil(options.drawsUsed / draws.count),
      firstCharted: findFirstChartedRow(fitted, options.chartFrom),
    };
  },
  estimateWorkload: estimateHistoryWorkload,
  tasks: [historyJob.task],
  async run(setup, runner) {
    const { model, sample, firstSmoother: trial } = setup;
    const fit = describeDsgeFit(setup);
    const inputs = {
      ...setup,
      context: {
        ...fit,
        warnings: [...fit.warnings, ...listIgnoredConstraintWarnings(model)],
        periods: sample.frame.periods.slice(trial.model.initial.openingPeriods),
      },
      shocks: listShocks(model),
      activeShocks: setup.shocks,
      filterText: describeFilterStart(model, sample),
    };
    return buildHistoryResult(inputs, await estimateHistory(setup, runner));
  },
});
