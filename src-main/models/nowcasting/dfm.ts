import { z } from 'zod';
import { warnIf } from '../../contract/conditional-warnings.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, distinct, numericColumnName, option } from '../../contract/options.ts';
import type { Table } from '../../contract/result.ts';
import {
  createFactorSmoother,
  computeFactorLogLikelihood,
} from '../../econometrics/nowcasting/factor-model/smoother.ts';
import { noExclusions } from '../../econometrics/nowcasting/outliers.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatCount, formatList } from '../../presentation/text.ts';
import { findSeries } from '../../series/mixed-frequency/mixed-data.ts';
import { createModelOptions } from '../definition.ts';
import { nonRegressionStructure } from '../structure.ts';
import { createIntervalOption, defineNowcastModel, outliersOption } from './definition.ts';
import { estimateFactorNowcaster, type FactorSpecification, type FittedFactorModel } from './factor-estimation.ts';
import {
  factorLimits,
  factorParametersSchema,
  readFactorParameters,
  writeFactorParameters,
} from './factor-parameters.ts';
import type { NowcastContext, Nowcaster } from './nowcaster.ts';
import { resolveSeries } from './samples.ts';

const defaultFactors = { max: 3, seriesPerFactor: 5 };

const dfmOptions = createModelOptions(
  {
    type: 'dfm',
    title: 'Dynamic factor model',
    description: 'A few monthly factors drive many monthly and quarterly series, whatever their gaps.',
  },
  {
    series: option(
      distinct(numericColumnName).min(1).optional(),
      'Series',
      'The target is always added. Default: those that a specification includes, else every monthly series.',
    ),
    factors: option(
      z.int().min(1).max(factorLimits.factors).optional(),
      'Factors',
      `The number of factors, which follow one VAR. Default: a specification's blocks, else one for every ${defaultFactors.seriesPerFactor} monthly series and at most ${defaultFactors.max}.`,
    ),
    blocks: option(
      z.record(z.string().min(1), distinct(numericColumnName).min(1)).optional(),
      'Blocks',
      'For each named block, the series that share one factor, which is an independent autoregression. Blocks replace the options series and factors. A target that is in no block loads on all.',
      advanced,
    ),
    lags: option(z.int().min(1).max(factorLimits.lags).default(1), 'Lags', "The order of the factors' VAR."),
    outliers: outliersOption,
    tolerance: option(
      z.number().min(1e-14).max(0.1).default(1e-6),
      'Tolerance',
      'Estimation stops when the relative change in the log likelihood is below this.',
      advanced,
    ),
    reestimateEvery: createIntervalOption(3),
    parameters: option(
      factorParametersSchema.optional(),
      'Fixed parameters',
      "Parameters in the form of an earlier run's values. They replace estimation, and fix the series and their standardisation.",
      advanced,
    ),
  },
);

type DfmOptions = z.infer<typeof dfmOptions>;

/** The blocks that a specification gives these series; undefined unless it gives each of them one. */
function listSpecifiedBlocks(names: readonly string[], { data }: NowcastContext): FactorSpecification['blocks'] {
  const memberships = names.map((name) => findSeries(data, name).blocks ?? []);
  if (memberships.some(({ length }) => length === 0)) return undefined;
  // The largest block comes first, because starting values take each factor from what the earlier ones leave.
  const entries = [...new Set(memberships.flat())].map(
    (block) => [block, names.filter((_, j) => memberships[j].includes(block))] as const,
  );
  return Object.fromEntries(entries.sort((a, b) => b[1].length - a[1].length));
}

function checkCountLimit(count: number, limit: number, noun: string): void {
  if (count <= limit) return;
  throw new AnalysisError({
    code: 'invalid-option',
    message: `The factor model has ${count} ${noun}; at most ${limit} are allowed.`,
    remedy: 'Use fewer.',
  });
}

function resolveSpecification(options: DfmOptions, context: NowcastContext): FactorSpecification {
  const { data, target, keepsOutliers } = context;
  const given = options.blocks ? [...new Set(Object.values(options.blocks).flat())] : options.series;
  const names = resolveSeries(given, context);
  const blocks = options.blocks ?? (given || options.factors ? undefined : listSpecifiedBlocks(names, context));
  const series = [...new Set([...names, target])];
  const monthlyCount = series.filter((name) => findSeries(data, name).frequency === 'monthly').length;
  checkCountLimit(series.length - monthlyCount, factorLimits.quarterlySeries, 'quarterly series');
  checkCountLimit(Object.keys(blocks ?? {}).length, factorLimits.factors, 'blocks');
  const addTarget = ([block, members]: [string, readonly string[]]): [string, readonly string[]] => [
    block,
    names.includes(target) ? members : [...members, target],
  ];
  return {
    series,
    areSeriesGiven: given !== undefined,
    factorCount:
      options.factors ?? Math.min(defaultFactors.max, Math.ceil(monthlyCount / defaultFactors.seriesPerFactor)),
    blocks: blocks && Object.fromEntries(Object.entries(blocks).map(addTarget)),
    lags: options.lags,
    tolerance: options.tolerance,
    keepsOutliers,
  };
}

const describeEstimates: Nowcaster<FittedFactorModel>['describeEstimates'] = (model, panel) => {
  const parameters = writeFactorParameters(
    model,
    panel.series.map(({ name }) => name),
  );
  const logLikelihood = computeFactorLogLikelihood(model, panel);
  const observationCount = panel.values.data.filter(Number.isFinite).length;
  const table: Table = {
    id: 'factor-loadings',
    title: 'Loadings and idiosyncratic terms',
    columns: [
      { label: 'Series' },
      ...[...parameters.factors, 'AR(1)', 'Innovation variance'].map((label) => ({ label, decimals: 3 })),
    ],
    rows: parameters.series.map(({ name, loadings, idiosyncraticAr, idiosyncraticVariance }) => [
      name,
      ...loadings.map((loading) => loading || null),
      idiosyncraticAr,
      idiosyncraticVariance,
    ]),
    note: `For standardised series; a quarterly series' figures are those of its latent months. The log likelihood of all ${formatCount(observationCount, 'observation')} is ${formatNumber(logLikelihood, 'fixed', 2)}.`,
  };
  return { values: { logLikelihood, observationCount, parameters, timing: model.timing }, tables: [table] };
};

const sharedMembers = {
  uncertainty: 'the data still to come, with the parameters taken as known',
  createSmoother: createFactorSmoother,
  describeEstimates,
};

const listGivenOptions = (options: DfmOptions, names: readonly (keyof DfmOptions)[]): string[] =>
  names.filter((name) => options[name] !== undefined);

function createNowcaster(options: DfmOptions, context: NowcastContext): Nowcaster<FittedFactorModel> {
  const replaced = listGivenOptions(
    options,
    options.parameters ? ['series', 'factors', 'blocks'] : options.blocks ? ['series', 'factors'] : [],
  );
  const warnings = warnIf(
    replaced.length > 0,
    'option-replaced',
    `The option ${options.parameters ? 'parameters' : 'blocks'} replaces ${formatList(replaced)}, which the model does not use.`,
  );
  if (options.parameters) {
    const model = {
      ...readFactorParameters(options.parameters, context.target),
      timing: { iterations: 0, cpuSeconds: 0 },
    };
    const series = resolveSeries(
      options.parameters.series.map(({ name }) => name),
      context,
    );
    return {
      ...sharedMembers,
      series,
      description: `A dynamic factor model of ${series.length} series and ${formatCount(model.factorNames.length, 'factor')}, at fixed parameters.`,
      estimate: () => ({ series, model, exclusions: noExclusions, warnings }),
    };
  }
  const specification = resolveSpecification(options, context);
  const { series, blocks, factorCount, lags } = specification;
  const factorText = blocks
    ? `one AR(${lags}) factor for each of the blocks ${formatList(Object.keys(blocks))}`
    : `${formatCount(factorCount, 'factor')} in a VAR(${lags})`;
  return {
    ...sharedMembers,
    series,
    description: `A dynamic factor model of ${series.length} series, with ${factorText} and AR(1) idiosyncratic terms, estimated by maximum likelihood.`,
    estimation: { intervalMonths: options.reestimateEvery, cost: 200 + 4 * series.length },
    estimate({ panel }) {
      const estimates = estimateFactorNowcaster(panel, specification);
      return { ...estimates, warnings: [...warnings, ...estimates.warnings] };
    },
  };
}

export const dfmModel = defineNowcastModel({
  options: dfmOptions,
  references: [
    'Bańbura, M. and M. Modugno (2014). Maximum likelihood estimation of factor models on datasets with arbitrary pattern of missing data. Journal of Applied Econometrics 29, 133–160.',
  ],
  label: () => 'Dynamic factor model',
  getStructure: ({ parameters }) =>
    parameters ? { regression: null, estimationSample: 'unbounded' } : nonRegressionStructure,
  createNowcaster,
});
