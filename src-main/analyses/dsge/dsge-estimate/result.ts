/** Assembles the result of a Bayesian or maximum likelihood estimation, and the preview shown while it runs. */
import type { FollowUp } from '../../../contract/result.ts';
import { computePosteriorPredictive } from '../../../econometrics/dsge/estimation/draws.ts';
import { getObservedNames } from '../../../econometrics/dsge/model/model.ts';
import { getKinkWarnings, listIgnoredConstraintWarnings } from '../../../econometrics/dsge/policy/kinks.ts';
import { classifyConvergence, getWorstDiagnostics } from '../../../econometrics/mcmc/convergence.ts';
import { selectSpacedDraws, stackDraws } from '../../../econometrics/mcmc/draws.ts';
import { summariseMarginal, getConservativeDiagnostics } from '../../../econometrics/mcmc/marginal.ts';
import { listDsgeInputWarnings } from '../../../models/dsge/input-warnings.ts';
import { formatLikelihoodSpan } from '../../../models/dsge/sample.ts';
import { column, fromRows } from '../../../numerics/linear-algebra/matrix.ts';
import { mean } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { keyByNames } from '../../key-by-names.ts';
import { buildPosteriorDensityChart, buildPosteriorForecastCharts } from '../charts.ts';
import { buildDrawsFrame } from '../draws-frame.ts';
import { buildPosteriorTable, buildIgnoredStatementsSection, buildModelMeansTable } from '../tables.ts';
import { listEstimatedParameterNames, type BestMode, type DsgeEstimation } from './estimation.ts';
import { estimateMarginalLikelihoods } from './marginal-likelihood.ts';
import type { Sampling } from './sampler-summary.ts';
import { buildModeSearchTable, buildDiagnosticsTable, buildEstimatesTable, buildDataSection } from './tables.ts';
import { listModeWarnings } from './warnings.ts';

const forecastDrawCount = 400;

export function buildDsgeEstimationResult(
  estimation: DsgeEstimation,
  sampling: Sampling,
  mode?: BestMode,
): AnalysisOutput {
  const { model, sample, posterior } = estimation;
  const names = listEstimatedParameterNames(posterior);
  const drawsByChain = sampling.runs.map(({ draws }) => draws);
  const pooled = stackDraws(drawsByChain);
  const marginals = names.map((_, j) => summariseMarginal(drawsByChain.map((draws) => column(draws, j))));
  const convergence = sampling.assessConvergence(marginals.map(getConservativeDiagnostics));
  const evidence = estimateMarginalLikelihoods(estimation, sampling, mode);
  const selectedDraws = selectSpacedDraws(pooled, forecastDrawCount);
  const context = buildEstimationContext(
    estimation,
    selectedDraws,
    mode ? { values: mode.values, label: 'the mode' } : { values: selectedDraws[0], label: 'the first draw' },
    `The line is the posterior predictive mean. The bands cover 30, 60 and 90%, and include future shocks, the unobserved state and the parameters, over ${formatCount(selectedDraws.length, 'draw')}.`,
  );
  const description = `${formatLikelihoodSpan(model, sample)}, by ${sampling.method}`;
  const peak = mode ? ` The log posterior kernel is ${formatNumber(mode.logKernel, 'fixed', 3)} at the mode.` : '';
  const searches = mode ? [buildModeSearchTable(estimation, mode)] : [];
  return {
    summary: `Estimated ${formatCount(names.length, 'parameter')} on ${description}. ${convergence.sentence}`,
    values: {
      posterior: keyByParameter(estimation, marginals),
      convergence: classifyConvergence(getWorstDiagnostics(marginals.map(getConservativeDiagnostics))),
      logMarginalLikelihood: evidence.values,
      timing: sampling.timing,
      acceptanceRate: sampling.acceptanceRate,
      mode: mode && buildModeValues(estimation, mode),
      forecastMean: context.forecastMean,
    },
    sections: [
      {
        title: 'Estimates',
        items: [
          buildPosteriorTable(posterior.space, marginals, {
            peak: mode && { label: 'Mode', values: mode.values },
            note: `${description}.${peak}`,
          }),
          evidence.table,
          ...searches,
        ],
      },
      {
        title: 'Priors and posteriors',
        text: 'The dashed line is the prior density, and the solid line the posterior. Where the two are alike, the data say little.',
        items: posterior.space.parameters.map((parameter, j) =>
          buildPosteriorDensityChart(model, parameter, column(pooled, j), marginals[j].ess),
        ),
      },
      {
        ...convergence.section,
        items: [buildDiagnosticsTable(names, marginals, sampling.diagnosticsNote), ...convergence.section.items],
      },
      ...context.sections,
    ],
    warnings: [...convergence.warnings, ...(mode ? listModeWarnings(estimation, mode) : []), ...context.warnings],
    outputs: { draws: buildDrawsFrame(names, pooled, drawsByChain[0].rows, sampling.record) },
    followUps: [...sampling.followUps, ...context.followUps],
  };
}

export function buildMaximumLikelihoodResult(estimation: DsgeEstimation, mode: BestMode): AnalysisOutput {
  const names = listEstimatedParameterNames(estimation.posterior);
  const span = formatLikelihoodSpan(estimation.model, estimation.sample);
  const { values, sds, logKernel } = mode;
  const { forecastMean, sections, warnings, followUps } = buildEstimationContext(
    estimation,
    [values],
    { values, label: 'the estimates' },
    'The forecast is made at the estimates. The bands cover 30, 60 and 90%, and include future shocks and the unobserved state, but not the parameters.',
  );
  return {
    summary: `Estimated ${formatCount(names.length, 'parameter')} on ${span}, by maximum likelihood, since the file gives no priors. The log likelihood is ${formatNumber(logKernel, 'fixed', 3)}.`,
    values: {
      estimates: keyByParameter(
        estimation,
        names.map((_, i) => ({ estimate: values[i], standardError: sds[i] })),
      ),
      logLikelihood: logKernel,
      mode: buildModeValues(estimation, mode),
      forecastMean,
    },
    sections: [
      {
        title: 'Estimates',
        items: [buildEstimatesTable(estimation, mode, span), buildModeSearchTable(estimation, mode)],
      },
      ...sections,
    ],
    warnings: [...listModeWarnings(estimation, mode), ...warnings],
    outputs: { draws: buildDrawsFrame(names, fromRows([values]), 1) },
    followUps,
  };
}

function keyByParameter<Value>({ posterior }: DsgeEstimation, values: ArrayLike<Value>): Record<string, Value> {
  return keyByNames(listEstimatedParameterNames(posterior), values);
}

function buildModeValues(estimation: DsgeEstimation, { values, sds, logKernel }: BestMode): Record<string, unknown> {
  return {
    parameters: keyByParameter(estimation, values),
    sd: keyByParameter(estimation, sds),
    logPosteriorKernel: logKernel,
  };
}

/** Shown while the estimation runs, so that data in the wrong units are seen at once. */
export function buildEstimationPreview({ model, sample, posterior, initial }: DsgeEstimation): AnalysisOutput {
  const means = posterior.computeObservedMeans(initial);
  return {
    summary: "The estimation is running. Meanwhile, check that the data's means are near the model's.",
    values: {},
    sections: [
      { title: 'Data', items: means ? [buildModelMeansTable(model, sample, means, "the file's values")] : [] },
    ],
    warnings: listDsgeInputWarnings(model, sample, means),
  };
}

interface EstimationContext extends Required<Pick<AnalysisOutput, 'sections' | 'warnings' | 'followUps'>> {
  readonly forecastMean: Record<string, number[]>;
}

/**
 * @param draws The parameter draws that the forecasts average over.
 * @param fit The values at which the model's means are shown, and their name.
 * @param forecastText The description of the fan charts' line and bands.
 */
function buildEstimationContext(
  estimation: DsgeEstimation,
  draws: readonly Float64Array[],
  fit: { readonly values: Float64Array; readonly label: string },
  forecastText: string,
): EstimationContext {
  const { model, sample, posterior, horizon, initial } = estimation;
  const predictive = computePosteriorPredictive(posterior, draws, horizon);
  const [fitted, expected] = [fit.values, initial].map((values) => posterior.computeObservedMeans(values));
  const fans = buildPosteriorForecastCharts(model, sample, predictive).map((chart) =>
    markExtremePeriods(chart, estimation.scales.extremePeriods),
  );
  const kinkWarnings = getKinkWarnings({ model, sample, scales: estimation.scales, draws }, horizon);
  const hasForecast = kinkWarnings.length === 0;
  return {
    forecastMean: Object.fromEntries(
      (hasForecast ? getObservedNames(model) : []).map((name, j) => [
        name,
        predictive[j].map(({ means }) => mean(means)),
      ]),
    ),
    sections: [
      { title: 'Forecasts', text: forecastText, items: hasForecast ? fans : [] },
      buildDataSection(estimation, fit.label, fitted, expected),
      buildIgnoredStatementsSection(model),
    ],
    warnings: [
      ...listIgnoredConstraintWarnings(model),
      ...kinkWarnings,
      ...listDsgeInputWarnings(model, sample, expected ?? fitted, fitted),
    ],
    followUps: listFollowUps(estimation),
  };
}

function listFollowUps({ sampleOptions, horizon }: DsgeEstimation): FollowUp[] {
  const draws = 'run:this/draws';
  return [
    { title: 'Impulse responses', analysis: 'dsge-responses', options: { draws } },
    { title: 'Shocks in history', analysis: 'dsge-history', options: { ...sampleOptions, draws } },
    {
      title: 'Forecasts and scenarios',
      analysis: 'dsge-forecast',
      options: { ...sampleOptions, draws, horizon: Math.min(horizon, 100) },
    },
    { title: 'Check identification', analysis: 'dsge-identification', options: { draws } },
  ];
}
