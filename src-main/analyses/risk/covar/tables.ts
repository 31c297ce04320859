import type { Table } from '../../../contract/result.ts';
import { formatFrameSpan } from '../../../series/frame.ts';
import { toDisplayedInterval, toDisplayedLoss } from '../signs.ts';
import { serialLags } from '../warnings.ts';
import { familyTitles, methodTitles } from '../covar-options.ts';
import { asymmetricLogisticWarning, describeCovarDefinition } from '../covar-panel.ts';
import type { CovarPanel } from './options.ts';
import type { RankedInstitution, InstitutionResult } from './tasks.ts';

function formatSampleNote({ options, calendar }: CovarPanel): string {
  const sample = `${calendar.periods.length} days, ${formatFrameSpan(calendar)}`;
  return options.filter === 'none'
    ? `From ${sample}, taken as independent.`
    : `For the day after the sample, from AR(1)-${options.filter.toUpperCase()} residuals on ${sample}.`;
}

export function buildCovarRankingTable(panel: CovarPanel, results: readonly InstitutionResult[]): Table {
  const applySign = (loss: number | null): number | null => toDisplayedLoss(panel.options, loss);
  return {
    id: 'covar-ranking',
    title: 'Institutions by CoVaR',
    columns: [
      { label: 'Institution' },
      { label: 'Rank', format: 'integer' },
      { label: 'Tail dependence', decimals: 3 },
      ...['CoVaR', 'Lower', 'Upper', 'VaR', 'CoVaR − VaR'].map((label) => ({ label })),
    ],
    rows: results.map(({ name, dependence, estimate: e }, i) => [
      name,
      e ? i + 1 : null,
      dependence.coefficient,
      ...(e
        ? [
            applySign(e.covar),
            ...toDisplayedInterval(panel.options, e.interval),
            applySign(e.valueAtRisk),
            applySign(e.covar - e.valueAtRisk),
          ]
        : Array<null>(5).fill(null)),
    ]),
    note: `${describeCovarDefinition(panel.options)} VaR is the same loss without the condition. ${formatSampleNote(panel)} Family: ${familyTitles[panel.options.family]}. Tail dependence is the share of each series' ${results[0].dependence.count} worst days that coincide; where it is strong, CoVaR nears a ceiling and hardly separates institutions. The 95% interval allows for error in the tail${panel.options.inference === 'published' ? ' alone' : ', the dependence and the volatility'}. Institutions share these errors, so it is no test of the ranking. A dash: the method does not apply.`,
  };
}

export function buildCovarMethodTable(panel: CovarPanel, ranked: readonly RankedInstitution[]): Table {
  const methods = Object.entries(methodTitles);
  return {
    id: 'covar-by-method',
    title: 'CoVaR by each method',
    columns: [{ label: 'Institution' }, ...methods.map(([, label]) => ({ label }))],
    rows: ranked.map(({ name, estimate }) => [
      name,
      ...methods.map(([method]) => ({
        value: toDisplayedLoss(panel.options, estimate.byMethod[method]),
        bold: method === panel.options.family,
      })),
    ]),
    note: `${describeCovarDefinition(panel.options)} ${formatSampleNote(panel)} In bold, the family of the ranking. ${asymmetricLogisticWarning} The last two columns are benchmarks that give both series one tail index: a bivariate skew-t fitted to all days, and its limit fitted to the largest 15%. A dash: no estimate.`,
  };
}

const symbols: Record<string, string> = { theta: 'θ', psi1: 'ψ1', psi2: 'ψ2', nu: 'ν', rho: 'ρ' };

export function buildCovarComponentTable({ options }: CovarPanel, ranked: readonly RankedInstitution[]): Table {
  return {
    id: 'covar-components',
    title: 'What the estimate is made of',
    columns: [
      { label: 'Institution' },
      ...[...Object.keys(ranked[0].estimate.parameters).map((name) => symbols[name]), 'η', 'γ'].map((label) => ({
        label,
        decimals: 4,
      })),
      ...['m', 'k1', 'k2'].map((label) => ({ label, format: 'integer' as const })),
    ],
    rows: ranked.map(({ name, estimate: e }) => [
      name,
      ...Object.values(e.parameters),
      e.adjustment,
      e.index,
      e.jointCount,
      e.indexCount,
      e.quantileCount,
    ]),
    note: `Family: ${familyTitles[options.family]}, from the m worst days of each series. For the residuals, CoVaR = VaR × η^(−γ); η cannot fall below ${options.distress}. γ is Hill's tail index of the series whose loss is measured, from its k1 largest losses, and VaR is extrapolated from its k2 largest.`,
  };
}

export function buildCovarDiagnosticTable({ options }: CovarPanel, results: readonly InstitutionResult[]): Table {
  return {
    id: 'method-conditions',
    title: 'Conditions of the method',
    columns: [
      { label: 'Institution' },
      ...['Tail dependence', 'Lower', 'Upper'].map((label) => ({ label, decimals: 3 })),
      ...['Residuals', 'Squares'].map((label) => ({ label, format: 'p-value' as const })),
      { label: 'Regular variation' },
    ],
    rows: results.map(({ name, dependence, filters: [institutionFilter], regularVariation }) => [
      name,
      dependence.coefficient,
      ...dependence.interval,
      ...institutionFilter.serial,
      regularVariation && (regularVariation.rejected ? 'rejected' : 'not rejected'),
    ]),
    note: `Tail dependence must reach ${results[0].dependence.least.toFixed(3)}; its 95% interval is from ${options.draws} bootstrap draws. Residuals and squares: Ljung–Box p-values of no autocorrelation at ${serialLags} lags, for the institution. Regular variation: Einmahl, Yang and Zhou's 5% test of one Pareto tail in every direction, which only the two skew-t benchmarks need.`,
  };
}
