import type { Warning } from '../../../contract/result.ts';
import { columnMatrix, type Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { findColumn, formatFrameSpan } from '../../../series/frame.ts';
import type { AnalysisOutput } from '../../definition.ts';
import { appendExtremePeriods, formatWithUnit, keyByItemName } from '../../dynamics/context.ts';
import {
  buildFirstStageTable,
  buildResponseSections,
  buildResponseValues,
  describePeakResponse,
  keyByShockAndSeries,
  listInstrumentWarnings,
} from '../responses.ts';
import type { LocalProjectionInputs } from './inputs.ts';
import type { ProjectionSummary } from './tasks.ts';

const minEffectiveCount = 5;

function describeRegressions({ options, frame }: LocalProjectionInputs, { firstStage }: ProjectionSummary): string {
  const { shock, instrument, lags, contemporaneousControls } = options;
  const regressors = [
    'a constant',
    instrument ? `${shock} instrumented by ${instrument}` : shock,
    ...contemporaneousControls,
    ...(lags > 0
      ? [
          `${formatCount(lags, 'lag')} of ${formatList(
            frame.columns.map(({ name }) => name),
            12,
          )}`,
        ]
      : []),
  ];
  return `For each horizon, each target is regressed on ${formatList(regressors)}. The data run from ${formatFrameSpan(frame)}, and the regression on impact has ${firstStage.count} observations.`;
}

function listInfluenceWarnings(
  { options }: LocalProjectionInputs,
  projections: readonly ProjectionSummary[],
): Warning[] {
  const count = Math.min(...projections.map(({ effectiveCount }) => effectiveCount));
  const message = `A few large values of "${options.instrument ?? options.shock}" decide the estimates, which rest on the equivalent of ${formatNumber(count, 'fixed', 1)} periods. The bands are widened for this, or left empty, and standardErrors are too small.`;
  return count < minEffectiveCount ? [{ code: 'few-shocks', message }] : [];
}

/** @param projections By target and then by horizon. */
export function buildLocalProjectionResult(
  inputs: LocalProjectionInputs,
  projections: readonly (readonly ProjectionSummary[])[],
): AnalysisOutput {
  const { options, frame, responding } = inputs;
  const { shock, instrument } = options;
  const layout = {
    frequency: frame.frequency,
    series: responding,
    shocks: [{ name: shock, label: `a rise in ${shock}` }],
  };
  const stacked = range(0, options.periods - 1).flatMap((horizon) => projections.map((each) => each[horizon]));
  const stackValues = (read: (projection: ProjectionSummary) => number): Matrix =>
    columnMatrix(Float64Array.from(stacked, read));
  const [lower90, lower, upper, upper90] = range(0, 3).map((k) => stackValues(({ edges }) => edges[k]));
  const responses = { irf: stackValues(({ estimate }) => estimate), lower90, lower, upper, upper90 };
  const { firstStage } = stacked[0];
  const rise = `a rise of 1 in ${formatWithUnit(shock, findColumn(frame, shock).unit)}`;
  const bands = instrument ? 'Anderson–Rubin sets, which' : 'intervals that';
  const result: AnalysisOutput = {
    summary: `After ${rise}, ${describePeakResponse(layout, responses, 0)}`,
    values: {
      ...buildResponseValues(layout, responses),
      standardErrors: keyByShockAndSeries(
        layout,
        stackValues(({ standardError }) => standardError),
      ),
      counts: keyByItemName(responding, (i) => projections[i].map((each) => each.firstStage.count)),
      firstStage: instrument ? firstStage : undefined,
    },
    sections: [
      {
        title: 'Regressions',
        text: describeRegressions(inputs, stacked[0]),
        items: instrument ? [buildFirstStageTable(instrument, shock, firstStage)] : [],
      },
      ...buildResponseSections(
        layout,
        responses,
        `The responses are to ${rise}. The bands are ${bands} use the larger of the Newey–West and jackknife variances.`,
      ),
    ],
    warnings: [
      ...(instrument ? listInstrumentWarnings(instrument, firstStage, responses) : []),
      ...listInfluenceWarnings(inputs, stacked),
    ],
  };
  return appendExtremePeriods(result, inputs.extremePeriods, frame.frequency);
}
