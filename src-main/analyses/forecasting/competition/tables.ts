import { formatPeriodCount, getPeriodNoun } from '../../../contract/periods.ts';
import type { Cell, Table } from '../../../contract/result.ts';
import { chooseDecimals } from '../../../presentation/numbers.ts';
import { formatList } from '../../../presentation/text.ts';
import { formatRowPeriod } from '../../../series/frame.ts';
import { formatPeriodRanges } from '../../extreme-periods.ts';
import { formatSeriesTitle } from '../../series-labels.ts';
import { formatSignificanceStars, starsNote } from '../../significance.ts';
import { formatWindow } from './inputs.ts';
import { scoreNames } from './options.ts';
import {
  getRelativeMsfe,
  getScoreRatio,
  listScoredOrigins,
  type HorizonComparison,
  type Scoreboard,
} from './scoreboard.ts';
import { confidenceSetLevel, isTestable, testAccuracy, testPredictiveAbility, type PairTests } from './significance.ts';
import { formatVintageNote } from './vintage-notes.ts';

export const dagger = '† Too few forecasts, for their overlap, for a valid test, so no stars are shown.';

function buildHorizonColumns(comparisons: readonly HorizonComparison[], isMarked: boolean): Table['columns'] {
  const formatLabel = (comparison: HorizonComparison): string =>
    `h = ${comparison.horizon}${isMarked && !isTestable(comparison) ? '†' : ''}`;
  return [{ label: 'Model' }, ...comparisons.map((comparison) => ({ label: formatLabel(comparison), decimals: 3 }))];
}

/** States the origins that were scored, which can be fewer than those of the design. */
function describeSample({ design, comparisons }: Scoreboard, target: number): string {
  const { frame } = design.setup;
  const scored = [...new Set(comparisons[target].flatMap(listScoredOrigins))].sort((a, b) => a - b);
  const [first, last] = [scored[0], scored[scored.length - 1]].map((origin) => design.origins[origin]);
  const span =
    scored.length === 0
      ? 'no origin'
      : `the same ${scored.length} origins, ${formatRowPeriod(frame, first)} to ${formatRowPeriod(frame, last)}`;
  const excluded = [...design.excludedRows].map((row) => frame.periods[row]);
  const exclusion =
    excluded.length > 0 ? ` The outturns of ${formatPeriodRanges(excluded, frame.frequency)} are excluded.` : '';
  return `h: ${getPeriodNoun(frame.frequency)} ahead. All models are scored on ${span}, with ${formatWindow(design)}.${exclusion}${formatVintageNote(design)}`;
}

export function describeTest({ design: { options } }: Scoreboard): string {
  if (options.window.scheme === 'rolling') return 'Giacomini–White test';
  const nested =
    options.score === 'rmse' ? "for nested models, Clark and West's must reject too" : 'nested models are not tested';
  return `Diebold–Mariano test (${nested})`;
}

/** @param variant For a table of part of the sample. */
export function buildScoreTable(
  board: Scoreboard,
  target: number,
  variant?: { id: string; title: string; note: string },
): Table {
  const { design, benchmark } = board;
  const { models, targets } = design.setup;
  const { short, long } = scoreNames[design.options.score];
  const comparisons = board.comparisons[target];
  const decimals = Math.max(1, chooseDecimals(comparisons.map(({ scores }) => scores[benchmark] ?? 0)));
  const buildLevel = ({ scores, winner }: HorizonComparison): Cell => ({
    value: scores[benchmark] ?? null,
    bold: winner === benchmark,
    decimals,
  });
  const buildRatio = (comparison: HorizonComparison, model: number): Cell => ({
    value: getScoreRatio(comparison, model, benchmark),
    bold: comparison.winner === model,
    mark: formatSignificanceStars(testAccuracy(design, comparison, model, benchmark)?.pValue),
  });
  const rivals = [...models.keys()].filter((model) => model !== benchmark);
  const { name, unit } = targets[target];
  return {
    id: `${variant?.id ?? 'rmse'}/${name}`,
    unit: `${short} and ratios to it${unit ? `; ${unit}` : ''}`,
    title: `${short}, ${formatSeriesTitle(targets[target])}${variant ? `, ${variant.title}` : ': a ratio below 1 beats the benchmark'}`,
    columns: buildHorizonColumns(comparisons, rivals.length > 0),
    rows: [
      [`${models[benchmark].label} (${short})`, ...comparisons.map(buildLevel)],
      ...rivals.map((model) => [
        models[model].label,
        ...comparisons.map((comparison) => buildRatio(comparison, model)),
      ]),
      ['Forecasts', ...comparisons.map(({ count }): Cell => ({ value: count, format: 'integer' }))],
    ],
    note: [
      ...(variant ? [variant.note] : []),
      `The first row is the benchmark's ${long}, in the target's units${unit ? ` (${unit})` : ''}; the others are ratios to it. Bold: the lowest.`,
      describeSample(board, target),
      ...(rivals.length > 0 ? [`${describeTest(board)} against the benchmark, two-sided; ${starsNote}`] : []),
      ...(rivals.length > 0 && !comparisons.every(isTestable) ? [dagger] : []),
    ].join(' '),
  };
}

export function buildRelativeMsfeTable(board: Scoreboard, target: number): Table {
  const { models, targets } = board.design.setup;
  const comparisons = board.comparisons[target];
  const buildCell = (comparison: HorizonComparison, model: number): Cell => ({
    value: getRelativeMsfe(comparison, model, board.benchmark),
    bold:
      comparison.accuracy[model]?.msfe ===
      Math.min(...comparison.accuracy.map((modelAccuracy) => modelAccuracy?.msfe ?? Infinity)),
  });
  return {
    id: `relative-msfe/${targets[target].name}`,
    title: `rMSFE, ${formatSeriesTitle(targets[target])}: a positive value beats the benchmark`,
    columns: buildHorizonColumns(comparisons, false),
    rows: models.flatMap(({ label }, model) =>
      model === board.benchmark ? [] : [[label, ...comparisons.map((comparison) => buildCell(comparison, model))]],
    ),
    note: `1 − MSFE(model) / MSFE(${models[board.benchmark].label}): the share of the benchmark's mean squared error that the model removes. Bold: the best of all models. ${describeSample(board, target)}`,
  };
}

/** @param sets By horizon; `without` has those of the scoreboard without dominant dates, if the target has any. */
export function buildConfidenceSetTable(
  { design, comparisons }: Scoreboard,
  target: number,
  sets: { all: readonly (readonly number[] | undefined)[]; without?: readonly (readonly number[] | undefined)[] },
): Table {
  const { models, targets, frame } = design.setup;
  const formatSet = (members: readonly number[] | undefined): Cell =>
    !members
      ? null
      : members.length === models.length
        ? 'Every model'
        : formatList(members.map((model) => models[model].label));
  return {
    id: `confidence-set/${targets[target].name}`,
    title: `The models that could be the best, ${formatSeriesTitle(targets[target])}`,
    columns: [
      { label: 'Ahead' },
      { label: 'On all dates' },
      ...(sets.without ? [{ label: 'Without the dominant dates' }] : []),
    ],
    rows: comparisons[target].flatMap(({ horizon }, h) =>
      design.tableHorizons.includes(horizon)
        ? [
            [
              formatPeriodCount(horizon, frame.frequency),
              formatSet(sets.all[h]),
              ...(sets.without ? [formatSet(sets.without[h])] : []),
            ],
          ]
        : [],
    ),
    note: `The ${100 * confidenceSetLevel}% model confidence set of Hansen, Lunde and Nason, by ${scoreNames[design.options.score].short}. It allows for the number of models, and so for having picked the winner. A dash: too few forecasts.`,
  };
}

const testNotes = {
  unconditional:
    'Null hypothesis: equal expected loss. A positive t statistic means that the model in the row is the more accurate; two-sided.',
  conditional:
    'Null hypothesis: nothing known at the origin predicts which model will do better. The Wald statistic has no direction, and little power at long horizons.',
};

function describeInference({ design: { options } }: Scoreboard, kind: keyof PairTests): string {
  const loss = `Loss: ${scoreNames[options.score].loss}`;
  if (options.inference === 'asymptotic') return `${loss}; Newey–West covariance with h − 1 lags; asymptotic p-values.`;
  return kind === 'conditional'
    ? `${loss}; a constant and the sign of the last known loss difference as instruments; small-sample p-values.`
    : `${loss}; Newey–West variance with a bandwidth of 1.3 √n or 2h, whichever is larger; fixed-b p-values.`;
}

/** Models × models, the triangle below the diagonal, with one panel for each of the design's table horizons. */
export function buildPairwiseTable(board: Scoreboard, target: number, kind: keyof PairTests): Table {
  const { design } = board;
  const { setup, tableHorizons } = design;
  const comparisons = board.comparisons[target].filter(({ horizon }) => tableHorizons.includes(horizon));
  const runTest = (comparison: HorizonComparison, model: number, against: number): PairTests['conditional'] => {
    if (kind === 'unconditional') return testAccuracy(design, comparison, model, against);
    return isTestable(comparison) ? testPredictiveAbility(design, comparison, model, against).conditional : undefined;
  };
  const rows = comparisons.flatMap((comparison) =>
    setup.models.slice(1).map(({ label }, i): Cell[] => [
      i === 0 ? `h = ${comparison.horizon}` : '',
      label,
      ...setup.models.slice(0, -1).map((_, against): Cell => {
        if (against > i) return '';
        const test = runTest(comparison, i + 1, against);
        return test ? { value: test.statistic, mark: formatSignificanceStars(test.pValue) } : null;
      }),
    ]),
  );
  const testName =
    design.options.window.scheme === 'rolling' ? `Giacomini–White ${kind} test` : 'Test of equal accuracy';
  return {
    id: `giacomini-white-${kind}/${setup.targets[target].name}`,
    title: `${testName}, ${formatSeriesTitle(setup.targets[target])}`,
    columns: [
      { label: 'Horizon' },
      { label: 'Model' },
      ...setup.models.slice(0, -1).map(({ label }) => ({ label, decimals: 2 })),
    ],
    rows,
    note: [
      ...(design.options.window.scheme === 'rolling' ? [] : [`${describeTest(board)}.`]),
      testNotes[kind],
      describeInference(board, kind),
      `${starsNote} Unlike the model confidence set, they make no allowance for the number of comparisons.`,
      ...(rows.flat().includes(null) ? ['A dash: too few forecasts, identical ones, or no valid test.'] : []),
    ].join(' '),
  };
}
