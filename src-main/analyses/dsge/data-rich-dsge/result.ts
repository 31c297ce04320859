import type { Chart } from '../../../contract/chart.ts';
import { listDrawNames } from '../../../econometrics/dsge/data-rich/chain.ts';
import { buildSnapshotPredictive } from '../../../econometrics/dsge/data-rich/snapshot.ts';
import { getFileValues } from '../../../econometrics/dsge/estimation/parameter-space.ts';
import { classifyConvergence, getWorstDiagnostics } from '../../../econometrics/mcmc/convergence.ts';
import { stackDraws } from '../../../econometrics/mcmc/draws.ts';
import { computeAcceptanceRates } from '../../../econometrics/mcmc/gibbs/schedule.ts';
import { summariseMarginal, getConservativeDiagnostics } from '../../../econometrics/mcmc/marginal.ts';
import { listIndicatorNames, formatIndicatorCounts } from '../../../models/data-rich/mapping.ts';
import { listAnchorWarnings, listMeasurementErrorWarnings } from '../../../models/data-rich/warnings.ts';
import { listDsgeInputWarnings } from '../../../models/dsge/input-warnings.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { mean, quantiles, range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { keyByNames } from '../../key-by-names.ts';
import { buildPosteriorDensityChart, buildTraceChart } from '../charts.ts';
import { describeConvergence } from '../convergence.ts';
import { buildDrawsFrame } from '../draws-frame.ts';
import { buildIgnoredStatementsSection, buildPosteriorTable } from '../tables.ts';
import { buildConceptCharts, buildAnchorForecastCharts } from './charts.ts';
import { summariseConceptPaths, summariseIndicators } from './estimates.ts';
import { buildIndicatorTable, buildDataRichChainsTable } from './tables.ts';
import type { DataRichEstimation, DataRichSample } from './tasks.ts';

const maxTraceCharts = 6;

export function buildDataRichResult(estimation: DataRichEstimation, sampled: DataRichSample): AnalysisOutput {
  const { sampler, frame, plain, extremePeriods } = estimation;
  const { design, space } = sampler;
  const { model } = design;
  const { chains, plan, snapshots, reportedDraws: drawsByChain } = sampled;
  const names = listDrawNames(sampler);
  const parameters = names.slice(0, space.parameters.length);
  const concepts = design.concepts.map((concept) => model.variables[concept].name);
  const pooled = stackDraws(drawsByChain);
  const draws = names.map((_, j) => column(pooled, j));
  const marginals = names.map((_, j) => summariseMarginal(drawsByChain.map((chain) => column(chain, j))));
  const diagnostics = marginals.map(getConservativeDiagnostics);
  const convergence = describeConvergence(names, diagnostics);
  const slowest = range(0, names.length - 1).sort((a, b) => marginals[a].ess - marginals[b].ess);
  const estimates = summariseIndicators(design, draws.slice(parameters.length), snapshots);
  const shares = estimates.map(({ commonShare }) => commonShare);
  const paths = summariseConceptPaths(design, snapshots);
  const predictive = buildSnapshotPredictive(snapshots);
  const plainValues = space.convertToValues(sampled.centre);
  const fitted = plain.posterior.computeObservedMeans(plainValues);
  const expected = plain.posterior.computeObservedMeans(getFileValues(model.estimation)) ?? fitted;
  const lengths = `${formatCount(chains.length, 'chain')} of ${formatCount(plan.draws, 'sweep')}, after a burn-in of ${plan.burnIn.toLocaleString('en')}`;
  const [minShare, maxShare] = quantiles(shares, [0, 1]).map((share) => formatNumber(share, 'percent', 0));
  const markCharts = (charts: Chart[]): Chart[] => charts.map((chart) => markExtremePeriods(chart, extremePeriods));
  const result: AnalysisOutput = {
    summary:
      `Estimated ${formatCount(parameters.length, 'parameter')} on ${formatIndicatorCounts(design)}, ${formatFrameSpan(frame)}, with ${lengths}. ` +
      `The model accounts for ${minShare === maxShare ? minShare : `${minShare} to ${maxShare}`} of an indicator's variance. ${convergence.sentence}`,
    values: {
      posterior: keyByNames(parameters, marginals),
      convergence: classifyConvergence(getWorstDiagnostics(diagnostics)),
      indicators: keyByNames(listIndicatorNames(design), estimates),
      concepts: keyByNames(concepts, paths),
      forecastMean: keyByNames(
        concepts,
        predictive.map((ahead) => ahead.map(({ means }) => mean(means))),
      ),
      acceptanceRate: mean(computeAcceptanceRates(sampled)),
      timing: sampled.timing,
    },
    sections: [
      { title: 'Indicators', items: [buildIndicatorTable(design, estimates)] },
      {
        title: 'Concepts',
        text: "The model's variables, as estimated from all the data, against their indicators. Each indicator but the anchor is divided by its loading and moved to the variable's mean.",
        items: markCharts(buildConceptCharts(design, frame, estimates, paths)),
      },
      {
        title: 'Estimates',
        items: [
          buildPosteriorTable(space, marginals, {
            peak: { label: 'Plain', values: plainValues },
            diagnostics: true,
            note: `${formatFrameSpan(frame)}, all of it scored; ${lengths}. "Plain" is the posterior's peak, in logits, when the observed series are taken to be exact. R-hat is rank-normalised and split; ESS is the bulk effective sample size of all chains together.`,
          }),
        ],
      },
      {
        title: 'Priors and posteriors',
        text: 'The dashed line is the prior density, and the solid line the posterior.',
        items: space.parameters.map((parameter, j) =>
          buildPosteriorDensityChart(model, parameter, draws[j], marginals[j].ess),
        ),
      },
      {
        title: 'Convergence',
        text: `${convergence.sentence} This covers the core loadings and the indicators' errors too. The traces are of the numbers with the smallest effective samples.`,
        items: [
          buildDataRichChainsTable(sampled),
          ...slowest.slice(0, maxTraceCharts).map((j) => buildTraceChart(names[j], j, drawsByChain, plan.draws)),
        ],
      },
      {
        title: 'Forecasts',
        text: `Of each anchor, its own error included. The line is the posterior predictive mean. The bands cover 30, 60 and 90%, and include future shocks, the unobserved state and all parameters, over ${formatCount(snapshots.length, 'draw')}.`,
        items: markCharts(buildAnchorForecastCharts(estimation, predictive)),
      },
      buildIgnoredStatementsSection(model),
    ],
    warnings: [
      ...convergence.warnings,
      ...listAnchorWarnings(design, shares),
      ...listMeasurementErrorWarnings(design),
      ...listDsgeInputWarnings(model, plain.sample, expected, fitted),
    ],
    followUps: [
      {
        title: 'Responses and variance decompositions',
        analysis: 'dsge-responses',
        options: { draws: 'run:this/draws' },
      },
    ],
    outputs: {
      draws: buildDrawsFrame(parameters, pooled, drawsByChain[0].rows),
      concepts: {
        frequency: frame.frequency,
        periods: frame.periods,
        columns: concepts.map((name, i) => ({ name, values: Float64Array.from(paths[i].mean) })),
      },
    },
  };
  return appendExtremePeriods(result, extremePeriods, frame.frequency);
}
