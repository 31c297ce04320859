import { getCpuSeconds } from '../../src-main/numerics/cpu-time.ts';
import { getPreset, runAnalysis } from '../support/analysis.ts';
import { formatBoundsTable } from './bounds.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

type RaceResult = Awaited<ReturnType<typeof runAnalysis>>;

const originCount = 96;
const horizons = [1, 2, 4, 8, 12];
/** The VAR's RMSE ratios for output growth at horizons 1 to 12: NumPy 1.24.2, test/reference/forecasting/palmegiani-var.py. */
const expectedVarRatios = [
  0.975046, 1.000432, 0.992302, 0.982482, 0.966337, 1.015329, 1.044658, 1.060087, 1.128566, 1.283378, 1.203084,
  1.151628,
];
const targets = { dy: 'Output growth per head', pinfobs: 'Inflation' };

interface Score {
  model: string;
  target: string;
  horizon: number;
  rmse: number;
  rmseRatio: number;
}

/** The benchmark's RMSE, then the others' ratios to it. */
function formatRatioTable(title: string, scores: Score[]) {
  const models = [...new Set(scores.map(({ model }) => model))];
  const formatCell = (model: string, horizon: number) => {
    const rivals = scores.filter((score) => score.horizon === horizon);
    const { rmse, rmseRatio } = rivals.find((score) => score.model === model)!;
    const text = (model === models[0] ? rmse : rmseRatio).toFixed(3);
    return rivals.every((rival) => rmse <= rival.rmse) ? `**${text}**` : text;
  };
  return formatMarkdownRows(
    [title, ...horizons.map((horizon) => `h = ${horizon}`)],
    models.map((model, i) => [
      i === 0 ? `${model} (RMSE)` : model,
      ...horizons.map((horizon) => formatCell(model, horizon)),
    ]),
  );
}

/** The median and range over the windows of what each sampler reports. */
function formatSamplerTable(choices: { model: string; choice: string; value: number }[]) {
  const sampled = new Set(choices.filter(({ choice }) => choice === 'Acceptance rate').map(({ model }) => model));
  const groups = Map.groupBy(
    choices.filter(({ model }) => sampled.has(model)),
    ({ model, choice }) => `${model}: ${choice}`,
  );
  const rows = [...groups].map(([name, group]) => {
    const sorted = group.map(({ value }) => value).sort((a, b) => a - b);
    return [name, ...[0, sorted.length >> 1, sorted.length - 1].map((i) => Number(sorted[i].toPrecision(3)))];
  });
  return formatMarkdownRows(['Over the windows', 'Least', 'Median', 'Most'], rows);
}

/** The paper has no figures that could be matched, so the bounds are on what any correct run must show. */
function formatLimitsTable({ values }: Pick<RaceResult, 'values'>) {
  const listChoices = (model: string, label: string): number[] =>
    values.choices.filter((each) => each.model === model && each.choice.startsWith(label)).map(({ value }) => value);
  const convergence = Object.entries({ 'Smets–Wouters': 1.2, 'Data-rich': 1.1 }).flatMap(([model, maxRHat]) => {
    const errors = listChoices(model, 'Monte Carlo error');
    const gaps = listChoices(model, "Chains' disagreement");
    return [
      { label: `${model}: windows`, actual: errors.length, min: originCount, max: originCount },
      {
        label: `${model}: largest R-hat`,
        actual: Math.max(...listChoices(model, 'Largest R-hat')),
        min: 1,
        max: maxRHat,
      },
      { label: `${model}: largest Monte Carlo error ÷ forecast s.d.`, actual: Math.max(...errors), min: 0, max: 0.1 },
      { label: `${model}: largest disagreement ÷ forecast s.d.`, actual: Math.max(...gaps), min: 0, max: 0.1 },
    ];
  });
  const isVarForOutput = ({ model, target }: Score) => model === 'var' && target === 'dy';
  const varErrors = (values.scores as Score[])
    .filter(isVarForOutput)
    .map(({ horizon, rmseRatio }) => Math.abs(rmseRatio - expectedVarRatios[horizon - 1]));
  const varAgreement = {
    label: "The VAR's ratios for output growth: largest difference from NumPy",
    actual: Math.max(...varErrors),
    min: 0,
    max: 1e-6,
  };
  const accuracy = Object.entries(targets).flatMap(([name, title]) => {
    const scores: Score[] = values.scores.filter(({ target }) => target === name);
    const oneStepRatios = scores.filter(({ horizon }) => horizon === 1).map(({ rmseRatio }) => rmseRatio);
    const ratios = scores.filter((score) => !isVarForOutput(score)).map(({ rmseRatio }) => rmseRatio);
    return [
      { label: `${title}: largest RMSE ratio at h = 1`, actual: Math.max(...oneStepRatios.slice(1)), min: 0, max: 1 },
      { label: `${title}: largest RMSE ratio at any horizon`, actual: Math.max(...ratios), min: 1, max: 1.25 },
    ];
  });
  return formatBoundsTable([...convergence, ...accuracy, varAgreement]);
}

export function formatSection(
  result: Pick<RaceResult, 'values' | 'tables' | 'summary' | 'warnings'>,
  elapsedCpuSeconds: number,
) {
  const scores: Score[] = result.values.scores;
  const descriptions = result.tables.find(({ title }) => title === 'The models')!;
  return [
    "## Palmegiani's seven models",
    `This is the competition's preset \`palmegiani\`, run with seed 1. It has rolling windows of 80 quarters, 96 origins from
1978Q4 to 2002Q3, and no scaling of extreme periods. The run took ${(elapsedCpuSeconds / 60).toFixed(1)} minutes of CPU time. The paper's panel is
commercial, and its tables are not consistent with its formulas. The run therefore repeats the paper's design on the
bundled data, and there are no published values to match.`,
    `Each table gives the root mean squared error of the mean model, in per cent a quarter, and the other models' ratios to
it. A ratio below 1 is better, and the best is in bold.`,
    ...Object.entries(targets).map(([name, title]) =>
      formatRatioTable(
        title,
        scores.filter(({ target }) => target === name),
      ),
    ),
    result.summary,
    '### Bounds',
    `The chains must meet their stopping rule in every window. Every model must beat the mean one quarter ahead, and none may
be worse than it by more than 25% at any horizon. The exception is the VAR for output growth, whose ratio reaches 1.28
at ten quarters. That VAR must instead agree with NumPy at every horizon.`,
    formatLimitsTable(result),
    '### Settings',
    descriptions.rows.map(([name, settings]) => `- ${name as string}: ${settings as string}`).join('\n'),
    formatSamplerTable(result.values.choices),
    '### Warnings',
    result.warnings.map(({ message }) => `- ${message}`).join('\n') || 'None.',
  ].join('\n\n');
}

const createReplication: Replication = async () => {
  const { data, model, options } = getPreset('competition', 'palmegiani');
  const before = getCpuSeconds();
  const result = await runAnalysis('competition', { data, model, options, seed: 1 });
  return formatSection(result, getCpuSeconds() - before);
};

export default createReplication;
