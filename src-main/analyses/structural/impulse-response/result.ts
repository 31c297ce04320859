import { formatPeriodCount } from '../../../contract/periods.ts';
import type { Table } from '../../../contract/result.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { appendExtremePeriods } from '../../dynamics/context.ts';
import { formatSharePercent } from '../../percentages.ts';
import {
  buildFirstStageTable,
  buildResponseSections,
  buildResponseValues,
  describePeakResponse,
  listInstrumentWarnings,
} from '../responses.ts';
import { buildHistoryOutput, buildVarianceOutput } from './decompositions.ts';
import type { SamplerStatistics } from './fit.ts';
import type { ImpulseResponseInputs } from './inputs.ts';
import type { ImpulseResponseOptions } from './options.ts';
import { listReferences } from './references.ts';
import { listOverlapWarnings, type Restrictions } from './restrictions.ts';
import type { StructuralEstimate } from './tasks.ts';
import { listExogenousBlockWarnings, listSamplerWarnings } from './warnings.ts';

const schemeTexts = {
  cholesky: 'Each shock has no effect on impact on the series before its own in that order (Cholesky).',
  generalised:
    'Each shock is a surprise in one series, with the surprises that usually accompany it (generalised responses).',
  'long-run': 'Each shock has no cumulated effect in the long run on the series before its own in that order.',
  sign: 'The shocks are identified by the restrictions in the table, with a uniform prior on the rotations.',
  instrument: 'The shock is identified by an external instrument.',
};

function describeModel(
  { options, names, frame }: ImpulseResponseInputs,
  { rows, lags, hyperparameters }: StructuralEstimate,
): string {
  const span = formatFrameSpan({ ...frame, periods: rows.map((row) => frame.periods[row]) });
  const prior = hyperparameters
    ? ` The tightness of the prior is ${formatNumber(hyperparameters.tightness, 'fixed', 2)}.`
    : '';
  const volatility =
    options.model.type === 'bvar' && options.model.stochasticVolatility !== 'none'
      ? ' The volatility is stochastic, and the responses and variance shares are those of the last period.'
      : '';
  return `A ${options.model.type === 'var' ? 'VAR' : 'Bayesian VAR'} in ${formatList(names, 12)} with ${formatCount(lags, 'lag')}, estimated on ${formatPeriodCount(rows.length, frame.frequency)}, ${span}.${prior}${volatility} ${schemeTexts[options.identification.type]}`;
}

function describeBands({ model, identification }: ImpulseResponseOptions): string {
  const count = identification.draws.toLocaleString('en');
  if (identification.type === 'sign')
    return `Each shock is one standard deviation. The line is the median of ${count} accepted draws. The bands reflect both estimation error and the range of shocks that meet the restrictions.`;
  if (identification.type === 'instrument') {
    const method =
      model.type === 'var'
        ? `the least-squares estimate. The bands are Anderson–Rubin sets from ${count} samples of a bias-corrected moving-block bootstrap`
        : `at the posterior mean. The bands are Anderson–Rubin sets from ${count} posterior draws, each with a moving-block resample of the instrument`;
    return `The shock raises ${identification.series} by 1 on impact. The line is ${method}.`;
  }
  return model.type === 'var'
    ? `Each shock is one standard deviation. The line is the least-squares estimate. The bands come from ${count} bootstrap samples and are corrected for its bias, so they need not be centred on it.`
    : `Each shock is one standard deviation. The line is the median of ${count} posterior draws.`;
}

function buildRestrictionTable({ sources }: Restrictions, sampler: SamplerStatistics): Table {
  return {
    id: 'restrictions',
    title: 'Restrictions',
    columns: [{ label: 'Shock' }, { label: 'Restriction' }, { label: 'Candidates rejected', format: 'percent' }],
    rows: sources.map(({ shock, text }, i) => [shock, text, sampler.rejectedShares[i]]),
    note: `${formatSharePercent(sampler.acceptanceRate)} of ${sampler.candidates.toLocaleString('en')} candidates were accepted, and their importance weights give an effective sample size of ${Math.round(sampler.effectiveSampleSize).toLocaleString('en')}. A candidate counts against the first restriction that it fails. Zeros hold by construction, and a shock's first sign only fixes its direction.`,
  };
}

export function buildImpulseResponseResult(
  inputs: ImpulseResponseInputs,
  estimate: StructuralEstimate,
): AnalysisOutput {
  const { options, frame, shockNames, restrictions } = inputs;
  const { identification } = options;
  const { responses, firstStage, sampler } = estimate;
  const shocks = shockNames.map((name) => ({
    name,
    label: /\bshock$/i.test(name) ? `the ${name}` : `the ${name} shock`,
  }));
  const layout = { frequency: frame.frequency, series: inputs.responding, shocks };
  const variance = buildVarianceOutput(inputs, estimate);
  const history = identification.type === 'generalised' ? undefined : buildHistoryOutput(inputs, estimate);

  const tables: Table[] = [];
  const warnings = [...estimate.warnings, ...listExogenousBlockWarnings(inputs)];
  if (restrictions && sampler) {
    tables.push(buildRestrictionTable(restrictions, sampler));
    warnings.push(...listOverlapWarnings(restrictions), ...listSamplerWarnings(sampler, identification.draws));
  }
  if (identification.type === 'instrument' && firstStage) {
    tables.push(buildFirstStageTable(identification.instrument, identification.series, firstStage));
    warnings.push(...listInstrumentWarnings(identification.instrument, firstStage, responses));
  }
  // In a recursive ordering the shock of interest, such as the policy rate's, usually comes last.
  const headline = identification.type === 'cholesky' && identification.shocks.length === 0 ? shocks.length - 1 : 0;
  const impulse =
    identification.type === 'instrument'
      ? `a shock that raises ${identification.series} by 1`
      : `${shocks[headline].label} of one standard deviation`;
  const result: AnalysisOutput = {
    summary: `After ${impulse}, ${describePeakResponse(layout, responses, headline)}`,
    values: {
      ...buildResponseValues(layout, responses),
      ...variance.values,
      ...history?.values,
      lags: estimate.lags,
      count: estimate.rows.length,
      draws: identification.draws,
      firstStage,
      acceptanceRate: sampler?.acceptanceRate,
      effectiveSampleSize: sampler?.effectiveSampleSize,
      logMarginalLikelihood: estimate.logMarginalLikelihood,
      hyperparameters: estimate.hyperparameters,
    },
    sections: [
      { title: 'Model and identification', text: describeModel(inputs, estimate), items: tables },
      ...buildResponseSections(layout, responses, describeBands(options)),
      ...variance.sections,
      ...(history?.sections ?? []),
    ],
    warnings,
    outputs: history?.outputs,
    references: listReferences(options),
  };
  return appendExtremePeriods(result, estimate.extremePeriods, frame.frequency);
}
