import { filterLosses } from '../../../econometrics/risk/systemic/loss-filter.ts';
import type { Random } from '../../../numerics/random/random.ts';
import { defineAnalysis } from '../../definition.ts';
import { covarReference, covarExampleData } from '../covar-options.ts';
import { checkTailCounts, prepareCovarPanel, buildCovarSettings } from '../covar-panel.ts';
import { buildCovarResult } from './result.ts';
import { covarOptions, type CovarPanel } from './options.ts';
import { institutionCovarTask } from './tasks.ts';

/** Where the system is every institution's target, one bootstrap chooses its k₁ for all of them. */
function selectSharedIndexCount({ options, system }: CovarPanel, random: Random): number | undefined {
  if (options.indexRule === 'share' || options.direction === 'exposure') return options.indexCount;
  return buildCovarSettings(options, filterLosses(system.losses, options.filter).margin, random).indexCount;
}

export const covar = defineAnalysis({
  id: 'covar',
  title: 'Systemic risk (CoVaR)',
  group: 'risk',
  help: 'How much could the system lose on a day when this institution is in distress, and which institutions matter most? Or, the other way round, who is most exposed to a crash? Ranks institutions by extreme-value CoVaR, which measures joint losses and not their cause.',
  references: [covarReference],
  needs: { data: 'required', model: 'none' },
  options: covarOptions,
  presets: [
    {
      id: 'ranking',
      title: 'Which institution matters most?',
      description:
        'Simulated returns of an index, two banks, an insurer and a gold miner that has no tail dependence with it.',
      ...covarExampleData,
      options: { system: 'system' },
    },
    {
      id: 'exposure',
      title: 'Who is most exposed to a crash?',
      description: "The same simulated returns, with each institution's loss on the index's worst days.",
      ...covarExampleData,
      options: { system: 'system', direction: 'exposure' },
    },
  ],
  listReferences: ({ datasets }) => ({ datasets }),
  prepare(options, context): CovarPanel {
    const panel = prepareCovarPanel(options, context);
    return { ...panel, warnings: [...panel.warnings, ...checkTailCounts(options, panel.calendar.periods.length)] };
  },
  estimateWorkload: ({ institutions, calendar }, { draws }) => ({
    optionPaths: ['draws'],
    cpuSeconds: institutions.length * (6e-5 * calendar.periods.length + 2e-5 * draws),
  }),
  tasks: [institutionCovarTask],
  async run(panel, runner) {
    const indexCount = selectSharedIndexCount(panel, runner.random);
    const results = panel.institutions.map(({ name }, institution) =>
      runner.perform(institutionCovarTask, { key: name, input: { institution, indexCount }, stage: name }),
    );
    return buildCovarResult(panel, await Promise.all(results));
  },
});
