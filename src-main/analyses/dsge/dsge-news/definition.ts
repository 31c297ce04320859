import { listIgnoredConstraintWarnings, requirePathsAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { listReleases } from '../../../econometrics/dynamics/news.ts';
import { getModelData } from '../../../models/dsge/sample.ts';
import { estimateShockScales } from '../../../models/dsge/shock-scales.ts';
import { column, sliceRows } from '../../../numerics/linear-algebra/matrix.ts';
import { sliceFrame } from '../../../series/frame.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildNewsResult } from '../../dynamics/news/result.ts';
import { smetsWoutersExample } from '../example-inputs.ts';
import { attachUnits, describeDsgeFit, prepareDsgeFit, createShockSmoother } from '../fitted-model.ts';
import { estimateDrawWorkload, evaluateAtDraw, describeDraws, readDraws } from '../parameter-draws.ts';
import { selectReportedVariables, describeReportedVariable, requireDetermined } from '../variables-and-shocks.ts';
import { type NewsSetup, throwComparisonError, preparePreviousSample, alignSample, hasRescaledPast } from './inputs.ts';
import { dsgeNewsOptions } from './options.ts';
import { newsJob, currentForecastJob } from './tasks.ts';

const maxReleases = 1000;

export const dsgeNews = defineAnalysis({
  id: 'dsge-news',
  title: 'Why the forecast moved',
  group: 'dsge',
  help:
    "Splits the change in a DSGE model's forecast between two data sets into revisions to old data, the surprise in " +
    'each new value, and re-estimation of the parameters. The parts add up exactly to the change.',
  references: [
    'Bańbura, M. and M. Modugno (2014). Maximum likelihood estimation of factor models on datasets with arbitrary pattern of missing data. Journal of Applied Econometrics 29, 133–160.',
  ],
  needs: { data: 'optional', model: 'required' },
  options: dsgeNewsOptions,
  presets: [
    {
      id: 'latest',
      title: 'The first half of 2022',
      description: 'How the last two quarters of data changed the forecast that Smets–Wouters made in 2021Q4.',
      ...smetsWoutersExample,
      options: { variables: ['pinfobs', 'dy', 'robs'], from: '1965Q1', previousTo: '2021Q4' },
    },
    {
      id: 'autumn-2008',
      title: 'The second half of 2008',
      description: 'How two quarters of data changed the forecast that Smets–Wouters made in 2008Q2.',
      ...smetsWoutersExample,
      options: { variables: ['dy', 'pinfobs', 'robs'], from: '1965Q1', previousTo: '2008Q2', to: '2008Q4' },
    },
  ],
  listReferences: ({ draws, previousDraws, previousData }) => ({
    datasets: [draws, previousDraws, previousData].filter((reference) => reference !== undefined),
    fixed: [previousDraws, previousData].flatMap((reference) => (reference === draws ? [] : (reference ?? []))),
  }),
  prepare(options, resources): NewsSetup {
    const fitted = prepareDsgeFit(options, resources);
    const { model, sample, draws, firstSmoother: trial } = fitted;
    if (options.previousDraws !== undefined && options.draws === undefined) {
      throwComparisonError(
        'draws',
        `previousDraws="${options.previousDraws}" is set, but draws is not.`,
        'Set both options, or omit previousDraws.',
      );
    }
    const previousDraws =
      options.previousDraws === undefined
        ? draws
        : readDraws(model, resources, { ...options, draws: options.previousDraws }, 'previousDraws');
    const source =
      options.previousData === undefined ? getModelData(model, resources) : resources.data(options.previousData);
    const previous = preparePreviousSample(fitted, source, options);
    const variables = attachUnits(fitted, selectReportedVariables(model, options.variables));
    requireDetermined(trial, variables);
    const { periods } = sample.frame;
    const [earlier, later] = [previous, sample].map((each) => alignSample(each, periods, options.horizon));
    const previousEnd = periods.indexOf(previous.frame.periods[previous.frame.periods.length - 1]);
    const columns = sample.frame.columns.map(({ name }, j) => ({ name, values: column(earlier, j) }));
    const frame = sliceFrame({ ...sample.frame, columns }, 0, previousEnd + 1);
    const alignedPrevious = { ...sample, frame, data: sliceRows(earlier, 0, previousEnd + 1) };
    const previousScales = estimateShockScales(model, alignedPrevious, options, 0);
    const previousFit = { model, sample: alignedPrevious, scales: previousScales };
    requireDetermined(
      evaluateAtDraw(previousDraws, 0, (calibration) => createShockSmoother(previousFit, calibration)),
      variables,
    );
    requirePathsAvoidKinks(fitted, options.horizon, [], 'unconstrained');
    requirePathsAvoidKinks({ ...previousFit, draws: previousDraws }, later.rows - 1 - previousEnd, [], 'unconstrained');
    const comparison = { earlier, later, quantities: variables, periods: later.rows - 1 - previousEnd };
    const releases = listReleases(comparison);
    if (releases.length > maxReleases) {
      const message = `The current data have ${releases.length} new observations; the news decomposition allows at most ${maxReleases}.`;
      throwComparisonError('previousTo', message, 'Compare data sets that are closer in time.');
    }
    return { ...fitted, variables, previous, previousScales, previousDraws, comparison, releases };
  },
  estimateWorkload: ({ model, draws, variables }, { horizon }) =>
    estimateDrawWorkload(model, {
      optionPaths: ['horizon'],
      drawCount: draws.count,
      valuesPerDraw: horizon * variables.length,
    }),
  tasks: [newsJob.task, currentForecastJob.task],
  async run(setup, runner) {
    const [{ kept, averaged }, current] = await Promise.all([
      newsJob.perform(setup, runner),
      currentForecastJob.perform(setup, runner),
    ]);
    const [before, withdrawals, surprises, ...parts] = averaged;
    const { length } = setup.model.observed;
    const [revisions, news] = [parts.slice(0, length), parts.slice(length)];
    const explained = { before, withdrawals, surprises: surprises.data, revisions, news };
    const { model, draws, previousDraws } = setup;
    const [fit, previous] = [describeDsgeFit(setup), describeDraws(previousDraws)];
    const inputs = {
      ...setup,
      context: {
        ...fit,
        warnings: [
          ...fit.warnings,
          ...listIgnoredConstraintWarnings(model),
          ...(previousDraws === draws ? [] : previous.warnings),
        ],
      },
      previous: { ...previous, periods: setup.previous.frame.periods },
      // Under prefilter the sample means are estimates too, and move with the data.
      isReestimated: previousDraws !== draws || model.estimation.prefilter || hasRescaledPast(setup),
      series: model.observed.map((variable) => describeReportedVariable(model, variable)),
    };
    return buildNewsResult(inputs, { ...explained, after: current.averaged[0], dataEffects: kept });
  },
});
