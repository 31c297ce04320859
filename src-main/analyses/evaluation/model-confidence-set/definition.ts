import { requireForecasts } from '../../../econometrics/evaluation/errors.ts';
import { getMinObservationCount } from '../../../econometrics/evaluation/confidence-set/confidence-set.ts';
import { defineAnalysis } from '../../definition.ts';
import { resolveInference } from '../../../models/inference-option.ts';
import { readLossTable, type LossTable } from './inputs.ts';
import { getDependenceSettings, type RegimeSet } from './regime-sets.ts';
import { computeRegimeSet, confidenceSetTask } from './tasks.ts';
import { listConfidenceSetWarnings } from './warnings.ts';
import { readRegimes } from './regimes.ts';
import { runRegimeTTests, runRegimeWaldTest } from './regime-tests.ts';
import { getFirstRollingRow, computeRollingSets } from './rolling-sets.ts';
import { rollingSetsTask } from './tasks.ts';
import {
  formatSetCoverage,
  formatSetMembers,
  rankMeanLosses,
  buildBlockSensitivityTable,
  buildRegimeSetTable,
} from './tables.ts';
import { buildSetPValueChart, buildRegimeTimelineChart } from './charts.ts';
import { confidenceSetOptions } from './options.ts';

function buildValues({ methods }: LossTable, regimeSet: RegimeSet): Record<string, unknown> {
  const { rows, blockLength, meanLosses, set, members } = regimeSet;
  const ranks = rankMeanLosses(meanLosses);
  return {
    observations: rows.length,
    blockLength: blockLength ?? null,
    members: members.map((i) => methods[i].name),
    methods: methods.map(({ name }, i) => ({
      name,
      meanLoss: meanLosses[i],
      rank: ranks[i],
      removalOrder: set?.removalOrder[i] ?? null,
      pValue: set?.pValues[i] ?? null,
    })),
  };
}

export const modelConfidenceSet = defineAnalysis({
  id: 'model-confidence-set',
  title: 'Model confidence set',
  group: 'evaluation',
  help:
    'Which of many forecasting methods cannot be distinguished from the best, overall and in each regime? The ' +
    'regime must be known at the origin.',
  references: [
    'Hansen, P. R., A. Lunde and J. M. Nason (2011). The model confidence set. Econometrica 79, 453–497.',
    'Bauer, L. and E. Kazak (2025). Conditional method confidence set. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: confidenceSetOptions,
  presets: [
    {
      id: 'us',
      title: 'Who forecasts growth best when inflation is high, and when it is low?',
      description: 'Four models of US output growth one quarter ahead, split by inflation at the origin.',
      data: ['example:us-competition'],
      options: { actual: 'dy', horizon: 1, regime: 'pinfobs', threshold: 0.5 },
    },
    {
      id: 'rolling',
      title: 'Averaging the members of the set',
      description: 'At each origin, the set from the last ten years of inflation forecasts.',
      data: ['example:us-competition'],
      options: { actual: 'pinfobs', horizon: 1, rollingWindow: 40 },
    },
  ],
  listReferences: ({ regimeData }) => ({ datasets: regimeData === undefined ? [] : [regimeData] }),
  prepare(options, inputs) {
    const table = readLossTable(inputs.data(), options);
    const inference = resolveInference(options, 'blockLength', 'waldKernel', 'waldLags');
    const setInputs = { options, inference, table, ...readRegimes(inputs, options, table) };
    requireForecasts(
      table.periods.length,
      getMinObservationCount(getDependenceSettings(setInputs, table.periods.length)),
    );
    if (options.rollingWindow !== undefined) getFirstRollingRow(setInputs, options.rollingWindow);
    return setInputs;
  },
  estimateWorkload({ table: { periods, methods }, regimes }, { draws, rollingDraws, rollingWindow }) {
    const estimateDrawSeconds = (rowCount: number): number =>
      regimes.length * methods.length * (2e-9 * rowCount + 2e-8 * methods.length);
    const rollingSeconds =
      rollingWindow && (periods.length - rollingWindow) * rollingDraws * estimateDrawSeconds(rollingWindow);
    return {
      optionPaths: rollingWindow ? ['rollingDraws', 'rollingWindow', 'draws'] : ['draws'],
      cpuSeconds: draws * estimateDrawSeconds(periods.length) + (rollingSeconds ?? 0),
    };
  },
  tasks: [confidenceSetTask, rollingSetsTask],
  async run(setInputs, runner) {
    const { options, table, regimes } = setInputs;
    const [rolling, ...sets] = await Promise.all([
      computeRollingSets(setInputs, runner),
      ...regimes.map((_, l) => computeRegimeSet(setInputs, l, runner)),
    ]);
    const [whole, ...regimeSets] = sets;
    const [pair, wald] = [runRegimeTTests(setInputs, sets), runRegimeWaldTest(setInputs, sets)];
    const byRegime = regimeSets.map(({ name, members, set }) =>
      set
        ? ` In the regime "${name}" it holds ${formatSetMembers(table, members)}.`
        : ` The regime "${name}" is too short to test.`,
    );
    const text =
      regimeSets.length > 0
        ? 'The error rate is controlled in each regime, and not over all of them together.'
        : undefined;
    return {
      summary: `Over ${table.description.split(';')[0]}, the ${formatSetCoverage(options.alpha)} confidence set holds ${formatSetMembers(table, whole.members)}.${byRegime.join('')}`,
      values: {
        ...buildValues(table, whole),
        regimes: regimeSets.map((each) => ({ name: each.name, ...buildValues(table, each) })),
        ...pair.values,
        ...wald.values,
        ...rolling.values,
      },
      sections: [
        {
          title: 'Confidence sets',
          text,
          items: [
            buildSetPValueChart(setInputs, sets),
            ...sets.map((each) => buildRegimeSetTable(setInputs, each)),
            ...(whole.blockLength ? [buildBlockSensitivityTable(setInputs, sets)] : []),
            ...(regimeSets.length > 0 ? [buildRegimeTimelineChart(table, regimeSets)] : []),
          ],
        },
        ...[pair, wald, rolling].flatMap(({ sections }) => sections),
      ],
      warnings: [
        ...table.warnings,
        ...setInputs.warnings,
        ...listConfidenceSetWarnings(table, sets),
        ...(wald.warnings ?? []),
      ],
      outputs: rolling.outputs,
    };
  },
});
