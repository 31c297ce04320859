import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Column } from '../../../contract/data.ts';
import { buildSampleColumn } from '../../../econometrics/quantile/design.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount } from '../../../presentation/text.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { formatSharePercent, formatLevelPercent } from '../../percentages.ts';
import { getDroppedRowWarnings } from '../design-notes.ts';
import { buildSampleFrame } from '../sample-rows.ts';
import { buildTreatmentEffectChart, buildComplierWeightChart } from './charts.ts';
import {
  listComplierCoefficientNames,
  summariseComplierWeights,
  type ComplierEstimates,
  computeComplierEstimates,
} from './estimates.ts';
import type { ComplierInput } from './inputs.ts';
import {
  buildBalanceTable,
  buildComplierCoefficientTables,
  buildComplianceTable,
  buildTreatmentEffectTable,
  formatTailSide,
} from './tables.ts';
import { complierMeasures, type ComplierFit, type Uncertainty } from './tasks.ts';
import { getComplierWeightWarnings, getComplierTailWarnings } from './warnings.ts';

function formatSummary(input: ComplierInput, { effects, asTreated }: ComplierEstimates): string {
  const { options, compliance } = input;
  const [{ level, shortfall }] = effects;
  const { estimate, lower, upper } = shortfall;
  const subject =
    level === 1 ? options.response : `the ${formatTailSide(input)} ${formatLevelPercent(level)} of ${options.response}`;
  const interval =
    lower === null
      ? ''
      : ` (${formatLevelPercent(options.confidence)} interval ${formatNumber(lower)} to ${formatNumber(upper)})`;
  const oneSided = ' Nobody is treated without an offer, so this is also the effect on the treated.';
  return (
    `Among compliers, who are ${formatSharePercent(compliance.compliers)} of the sample, ${options.treatment} changes the mean of ${subject} by ${formatNumber(estimate)}${interval}; ` +
    `comparing the treated with the rest gives ${formatNumber(asTreated[0].shortfall.estimate)}.${compliance.alwaysTakers === 0 ? oneSided : ''}`
  );
}

/** The weights and fitted values at each row's observed treatment and covariates. */
function buildPredictionColumns({ table, sign }: ComplierInput, fit: ComplierFit): Column[] {
  const restoreSign = (values: Float64Array): Float64Array => values.map((value) => sign * value);
  return [
    buildSampleColumn(table, 'complier_weight', fit.weights.weights),
    buildSampleColumn(table, 'offer_probability', fit.weights.offerProbability),
    ...fit.effects.flatMap((tail) =>
      complierMeasures.flatMap((measure) => {
        const name = `${measure}_${String(Number((100 * tail.level).toPrecision(10))).replace('.', '_')}`;
        return tail[measure] ? [buildSampleColumn(table, name, restoreSign(tail[measure].fitted))] : [];
      }),
    ),
  ];
}

function buildCoefficientsByLevel(input: ComplierInput, fit: ComplierFit): object[] {
  const indexByName = (values?: Float64Array): object | null =>
    values
      ? Object.fromEntries(listComplierCoefficientNames(input).map((name, j) => [name, input.sign * values[j]]))
      : null;
  return fit.effects.map(({ level, quantile, shortfall }) => ({
    level,
    quantile: indexByName(quantile?.coefficients),
    shortfall: indexByName(shortfall.coefficients),
  }));
}

export function buildComplierResult(input: ComplierInput, fit: ComplierFit, uncertainty: Uncertainty): AnalysisOutput {
  const { options, table } = input;
  const { failedDraws } = uncertainty;
  const estimates = computeComplierEstimates(input, fit, uncertainty);
  const charted = complierMeasures.toReversed().filter((measure) => estimates.effects[0][measure]);
  return {
    summary: formatSummary(input, estimates),
    values: {
      ...estimates,
      coefficients: buildCoefficientsByLevel(input, fit),
      observations: table.y.length,
      compliance: input.compliance,
      firstStageF: input.firstStageF,
      bandwidths: fit.bandwidths,
      weights: summariseComplierWeights(fit),
      failedDraws,
    },
    sections: [
      {
        title: 'Effects',
        text:
          'These hold only if the offer is as good as random given the covariates, affects the outcome only through the treatment, and puts nobody off it; none of this can be tested. ' +
          'Rows must be independent, and the effect the same for all covariates. The effects compare two distributions, and do not follow individuals.',
        items: [
          buildTreatmentEffectTable(input, estimates, failedDraws),
          ...charted.map((measure) => buildTreatmentEffectChart(input, estimates, measure)),
          ...(options.fullCoefficients ? buildComplierCoefficientTables(input, fit) : []),
        ],
      },
      {
        title: 'Instrument and weights',
        items: [buildComplianceTable(input), buildBalanceTable(input), buildComplierWeightChart(input, fit)],
      },
    ],
    warnings: [
      ...getComplierWeightWarnings(input, fit),
      ...getComplierTailWarnings(input, fit),
      ...warnIf(
        failedDraws > 0,
        'failed-draws',
        `Left out ${formatCount(failedDraws, 'bootstrap draw')} that could not be fitted.`,
      ),
      ...getDroppedRowWarnings(table),
    ],
    outputs: { predictions: buildSampleFrame(table, buildPredictionColumns(input, fit)) },
  };
}
