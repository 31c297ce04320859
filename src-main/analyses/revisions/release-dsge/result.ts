import { formatPeriod, formatPeriodCount } from '../../../contract/periods.ts';
import type { Warning } from '../../../contract/result.ts';
import { stackDraws } from '../../../econometrics/mcmc/draws.ts';
import { countUnscoredPeriods } from '../../../econometrics/revisions/release/posterior.ts';
import { describeForecastStoppingRule } from '../../../models/dsge/chain-assessment.ts';
import { listDsgeInputWarnings } from '../../../models/dsge/input-warnings.ts';
import { formatLikelihoodSpan } from '../../../models/dsge/sample.ts';
import {
  describeReleaseSampler,
  listReleaseWarnings,
  listReleaseParameterNames,
  describeFinalRelease,
} from '../../../models/release/setup.ts';
import { row } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { OutputSection, AnalysisOutput, Runner } from '../../definition.ts';
import { describeConvergence } from '../../dsge/convergence.ts';
import { buildIgnoredStatementsSection } from '../../dsge/tables.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { markExtremePeriods } from '../../extreme-period-charts.ts';
import { buildReleaseFanChart, buildGapChart, buildVarianceSharesChart } from './charts.ts';
import {
  type ReleasePrediction,
  type ReleaseVarianceShares,
  buildReleaseDrawsFrame,
  summariseReleaseParameters,
  listRevisionKeys,
  listReleasePredictions,
  listReleaseVarianceShares,
} from './estimates.ts';
import type { ReleaseEstimation, GapRequest } from './inputs.ts';
import {
  buildBackcastTables,
  buildGapReliabilityTable,
  buildVarianceSharesTable,
  buildReleaseConvergenceSection,
  buildReleaseEstimatesSection,
} from './tables.ts';
import {
  type ReleasePredictions,
  type RealTimeGap,
  runReleaseChains,
  runReleasePredictions,
  estimateGapCost,
  runRealTimeGap,
} from './tasks.ts';

function buildFanSection(
  estimation: ReleaseEstimation,
  outlook: ReleasePredictions,
  predictions: readonly ReleasePrediction[],
): OutputSection {
  const { revised, columns } = estimation.design;
  const order = [...revised, ...range(0, columns.length - 1).filter((series) => !revised.includes(series))];
  return {
    title: 'Backcasts and forecasts',
    text:
      'The dashed line marks the last period with data. The bands cover 30, 60 and 90%, and include the revisions still ' +
      `to come, future shocks, the unobserved state and the parameters, over ${formatCount(outlook.paths, 'simulated path')}.`,
    items: [
      ...order.map((series) =>
        markExtremePeriods(buildReleaseFanChart(estimation, outlook, series), estimation.volatility.extremePeriods),
      ),
      ...buildBackcastTables(estimation, predictions),
    ],
  };
}

function buildGapResult(
  { design, sample: { frame }, volatility }: ReleaseEstimation,
  gap: GapRequest,
  { summaries }: ReleasePredictions,
  realTime: readonly RealTimeGap[],
): { section: OutputSection; values: unknown[]; warnings: Warning[] } {
  const { origins, settings } = gap;
  const skipped = countUnscoredPeriods(design.model);
  const periods = Array.from(frame.periods.subarray(skipped));
  const final = summaries[summaries.length - 1]
    .slice(skipped, frame.periods.length)
    .map(({ mean, quantiles }) => ({ mean, lower: quantiles[0], upper: quantiles[quantiles.length - 1] }));
  const before = periods.length - origins.length;
  const chart = buildGapChart(gap, frame.frequency, periods, { final, realTime });
  const note = `At each of ${formatCount(origins.length, 'origin')} the model is estimated on what had been published, from the prior means, by ${describeReleaseSampler(settings)}. ${describeForecastStoppingRule(settings.lengths, 'sweep')}`;
  const unconvergedCount = realTime.filter(({ converged }) => !converged).length;
  const message = `The chains for the real-time gap have not converged at ${unconvergedCount} of ${formatCount(origins.length, 'origin')}. Give the gap more draws.`;
  return {
    section: {
      title: 'The output gap',
      items: [
        markExtremePeriods(chart, volatility.extremePeriods),
        buildGapReliabilityTable(realTime, final.slice(before), note),
      ],
    },
    values: periods.map((each, t) => {
      const { mean, lower, upper } = realTime[t - before] ?? {};
      return {
        period: formatPeriod(each, frame.frequency),
        final: final[t],
        realTime: t < before ? null : { mean, lower, upper },
      };
    }),
    warnings: unconvergedCount > 0 ? [{ code: 'gap-chains-not-converged', message }] : [],
  };
}

function buildVarianceSection(
  { design, sample, decompositionHorizon }: ReleaseEstimation,
  outlook: ReleasePredictions,
  all: readonly ReleaseVarianceShares[],
): OutputSection {
  const { options } = design;
  const q = options.finalRelease;
  const releases = all.filter(({ of }) => of === 'release');
  const revisions = all.filter(
    ({ of, release }) => of === 'revision' && release <= Math.max(1, options.modelledReleases),
  );
  const firsts = revisions.filter(({ release }) => release === 1);
  const note = `Posterior means over ${formatCount(outlook.draws, 'draw')} of the shares in the variance of the forecast error ${formatPeriodCount(decompositionHorizon, sample.frame.frequency)} ahead. Correlated shocks are made orthogonal in their order.`;
  const byMaturity = [...new Set(revisions.map(({ variable }) => variable))].map((variable) => {
    const bars = releases.filter((each) => each.variable === variable);
    return buildVarianceSharesChart(
      `release-variance-shares/${variable}`,
      `What moves each release of ${variable}`,
      'Release',
      range(1, q).map(String),
      bars,
    );
  });
  const ends = releases.filter(({ release }) => release === 1 || release === q);
  const variables = firsts.map(({ variable }) => variable);
  return {
    title: 'Sources of variation',
    items: [
      ...byMaturity,
      ...(firsts.length > 0
        ? [
            buildVarianceSharesChart(
              'first-release-variance-shares',
              "What moves the first release's error",
              'Variable',
              variables,
              firsts,
            ),
          ]
        : []),
      buildVarianceSharesTable(
        'release-variance-decomposition',
        'Variance decomposition of the first and the final release',
        ends,
        note,
      ),
      ...(revisions.length > 0
        ? [
            buildVarianceSharesTable(
              'revision-variance-decomposition',
              'Variance decomposition of the revisions',
              revisions,
              `Of a release less release ${q}. ${note}`,
            ),
          ]
        : []),
    ],
  };
}

/** The first backcast of the sample's last period, to open the summary. */
function formatBackcastHeadline(predictions: readonly ReleasePrediction[]): string {
  const prediction = predictions.find(({ horizon, published }) => horizon === 0 && published !== null);
  if (!prediction) return '';
  const [published, centre, lower, upper] = [
    prediction.published,
    prediction.mean,
    prediction.lower,
    prediction.upper,
  ].map((value) =>
    formatNumber(value, 'fixed', Math.max(2, 1 - Math.floor(Math.log10(Math.max(prediction.sd, 1e-6))))),
  );
  return `${prediction.variable} in ${prediction.period}, published as ${published}, is expected to settle at ${centre} (90% interval ${lower} to ${upper}). `;
}

export async function runReleaseAnalysis(
  estimation: ReleaseEstimation,
  runner: Runner<ReleaseEstimation>,
): Promise<AnalysisOutput> {
  const { design, posterior, sample, initial, gap } = estimation;
  const { model, settings } = design;
  const [sampled, realTime] = await Promise.all([
    runReleaseChains(estimation, runner, estimateGapCost(estimation)),
    runRealTimeGap(estimation, runner),
  ]);
  const { chains, plan, acceptanceRate } = sampled;
  const outlook = await runReleasePredictions(estimation, stackDraws(chains), runner);

  const names = listReleaseParameterNames(posterior);
  const estimates = summariseReleaseParameters(sampled);
  const convergence = describeConvergence(names, estimates);
  const predictions = listReleasePredictions(estimation, outlook);
  const shares = listReleaseVarianceShares(estimation, outlook);
  const gapResult = gap && buildGapResult(estimation, gap, outlook, realTime);
  const method = `${formatLikelihoodSpan(model, sample)}, with ${describeFinalRelease(design)}, by ${describeReleaseSampler(settings, plan)}.`;
  const accepted = `${formatNumber(acceptanceRate, 'percent')} of the Metropolis proposals were accepted.`;
  const [expected, fitted] = [initial, row(chains[0], 0).subarray(0, initial.length)].map((values) =>
    posterior.conventional.computeObservedMeans(values),
  );
  const result: AnalysisOutput = {
    summary: `${formatBackcastHeadline(predictions)}Estimated on ${method} ${convergence.sentence}`,
    values: {
      posterior: Object.fromEntries(Array.from(initial, (_, j) => [names[j], estimates[j]])),
      revisions: listRevisionKeys(estimation).map((key, j) => ({ ...key, ...estimates[initial.length + j] })),
      acceptanceRate,
      backcasts: predictions.filter(({ horizon }) => horizon <= 0),
      forecasts: predictions.filter(({ horizon }) => horizon > 0),
      varianceDecomposition: shares,
      gap: gapResult?.values,
    },
    sections: [
      buildFanSection(estimation, outlook, predictions),
      ...(gapResult ? [gapResult.section] : []),
      buildVarianceSection(estimation, outlook, shares),
      buildReleaseEstimatesSection(estimation, estimates, `On ${method}`),
      buildReleaseConvergenceSection(estimation, sampled, estimates, `${convergence.sentence} ${accepted}`),
      buildIgnoredStatementsSection(model),
    ],
    warnings: [
      ...convergence.warnings,
      ...listReleaseWarnings(design, posterior),
      ...(gapResult?.warnings ?? []),
      ...listDsgeInputWarnings(model, sample, expected, fitted),
    ],
    outputs: { draws: buildReleaseDrawsFrame(names, chains) },
  };
  return appendExtremePeriods(result, estimation.volatility.extremePeriods, sample.frame.frequency);
}
