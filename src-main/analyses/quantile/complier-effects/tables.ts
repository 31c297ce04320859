import type { Cell, Table } from '../../../contract/result.ts';
import { mean, sum } from '../../../numerics/statistics.ts';
import { formatNumber, chooseDecimals } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import { describeDesign } from '../design-notes.ts';
import {
  type EffectEstimate,
  type ComplierEstimates,
  tailMeasureTitles,
  listComplierCoefficientNames,
} from './estimates.ts';
import type { ComplierInput } from './inputs.ts';
import { complierMeasures, type ComplierFit } from './tasks.ts';

export function formatTailSide({ options }: ComplierInput): string {
  return options.tail === 'lower' ? 'lowest' : 'highest';
}

export function buildTreatmentEffectTable(
  input: ComplierInput,
  { effects, asTreated }: ComplierEstimates,
  failedDraws: number,
): Table {
  const { options, table } = input;
  const buildEstimateCell = (estimated: EffectEstimate | null): Cell =>
    estimated && { value: estimated.estimate, standardError: estimated.standardError };
  const bootstrap = `Standard errors, in brackets, are from ${formatCount(options.draws - failedDraws, 'bootstrap draw')}, each with new weights.`;
  const errors = options.inference === 'analytic' ? 'Standard errors, in brackets, are asymptotic.' : bootstrap;
  const inference = `${errors} Intervals cover ${formatLevelPercent(options.confidence)}; p-values are two-sided, for no effect.`;
  return {
    id: 'treatment-effects',
    title: `Effect of ${options.treatment} on ${options.response}`,
    columns: [
      ...['Measure', 'Share', 'Compliers', 'Lower', 'Upper'].map((label) => ({ label })),
      { label: 'p-value', format: 'p-value' },
      { label: 'As treated' },
    ],
    rows: complierMeasures.toReversed().flatMap((measure) =>
      effects.flatMap(({ level, [measure]: effect }, k) => {
        if (!effect) return [];
        const numbers = [
          buildEstimateCell(effect),
          effect.lower,
          effect.upper,
          effect.pValue,
          buildEstimateCell(asTreated[k][measure]),
        ];
        return [[level === 1 ? 'Mean' : tailMeasureTitles[measure], formatLevelPercent(level), ...numbers]];
      }),
    ),
    note:
      `${describeDesign(table)} The shortfall is the mean of the ${formatTailSide(input)} share of outcomes, given the covariates; the quantile is where that share ends. ` +
      `Compliers are treated if and only if ${options.instrument} is 1. "As treated" compares the treated with the rest, and ignores self-selection. ` +
      (options.inference === 'bootstrap' && options.draws === 0 ? 'No standard errors were asked for.' : inference),
  };
}

export function buildComplierCoefficientTables(input: ComplierInput, fit: ComplierFit): Table[] {
  return complierMeasures.flatMap((measure) => {
    const estimated = fit.effects.flatMap(({ level, [measure]: effect }) =>
      effect?.coefficients ? [{ level, values: effect.coefficients }] : [],
    );
    if (estimated.length === 0) return [];
    return {
      id: `coefficients/${measure}`,
      title: `${tailMeasureTitles[measure]} of compliers: coefficients`,
      columns: [{ label: 'Regressor' }, ...estimated.map(({ level }) => ({ label: formatLevelPercent(level) }))],
      rows: listComplierCoefficientNames(input).map((name, j) => [
        name,
        ...estimated.map(({ values }) => input.sign * values[j]),
      ]),
      note: `A column for each share of the ${formatTailSide(input)} outcomes.`,
    };
  });
}

export function buildComplianceTable({ compliance, options, firstStageF }: ComplierInput): Table {
  const { counts, compliers, alwaysTakers, neverTakers } = compliance;
  return {
    id: 'take-up',
    title: 'Take-up',
    columns: [
      { label: options.instrument },
      { label: 'Not treated', format: 'integer' },
      { label: 'Treated', format: 'integer' },
      { label: 'Share treated', format: 'percent' },
    ],
    rows: counts.map((arm, offer) => [offer ? '1 (offered)' : '0 (not offered)', ...arm, arm[1] / sum(arm)]),
    note:
      `Compliers are ${formatSharePercent(compliers)}, always-takers ${formatSharePercent(alwaysTakers)} and never-takers ${formatSharePercent(neverTakers)}.` +
      (firstStageF === null
        ? ''
        : ` The first-stage F, given the covariates, is ${formatNumber(firstStageF, 'fixed', 1)}.`),
  };
}

export function buildBalanceTable({ data, table, options }: ComplierInput): Table {
  const computeArmMeans = (values: Float64Array, flags: Float64Array): number[] =>
    [1, 0].map((arm) => mean(values.filter((_, i) => flags[i] === arm)));
  return {
    id: 'covariate-balance',
    title: 'Means by offer and by treatment',
    columns: ['Variable', 'Offered', 'Not offered', 'Treated', 'Not treated'].map((label) => ({ label })),
    rows: [{ name: options.response, values: table.y }, ...data.covariates].map(({ name, values }) => {
      const means = [...computeArmMeans(values, data.offered), ...computeArmMeans(values, data.treated)];
      const decimals = chooseDecimals(means);
      return [name, ...means.map((value) => ({ value, decimals }))];
    }),
    note: 'After a lottery, the covariates should be alike among those offered and not offered.',
  };
}
