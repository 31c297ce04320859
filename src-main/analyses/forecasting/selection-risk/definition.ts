import { AnalysisError } from '../../../contract/errors.ts';
import {
  hasDominantRisk,
  simulateLocalRisks,
  type RiskId,
} from '../../../econometrics/forecasting/selection/local-risk.ts';
import { hiranoWrightReference } from '../../../models/selection/common.ts';
import { Random } from '../../../numerics/random/random.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatCount, formatList } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildRiskChart } from './charts.ts';
import { type RiskCurve, riskRuleTitles } from './curves.ts';
import { selectionRiskOptions, type SelectionRiskOptions } from './options.ts';
import { buildDominanceTable } from './tables.ts';

const riskTask = {
  name: 'risk',
  execute: (
    options: SelectionRiskOptions,
    { b, seed }: { b: number; seed: number },
  ): ReturnType<typeof simulateLocalRisks> =>
    simulateLocalRisks(new Float64Array(options.candidates).fill(b, 0, options.relevant), options, new Random(seed)),
};

export const selectionRisk = defineAnalysis({
  id: 'selection-risk',
  title: 'The risk of choosing predictors',
  group: 'forecasting',
  help:
    'How much forecast error does each way of choosing among weak predictors add, and how much does bagging ' +
    'remove? Simulates the large-sample risk against the size of the coefficients. It needs no data.',
  references: [hiranoWrightReference],
  needs: { data: 'none', model: 'none' },
  options: selectionRiskOptions,
  presets: [
    {
      id: 'three',
      title: 'Three candidates, of which one matters',
      description: "The setting of the paper's Figure 2, with few draws.",
      options: { steps: 5, draws: 1000, resamples: 50 },
    },
  ],
  prepare(options) {
    if (options.relevant <= options.candidates && (options.correlation === 0 || options.candidates <= 8))
      return options;
    throw new AnalysisError({
      code: 'invalid-option',
      message:
        options.relevant > options.candidates
          ? `relevant=${options.relevant} exceeds candidates=${options.candidates}.`
          : `correlation=${options.correlation} allows at most 8 candidates, but candidates=${options.candidates}.`,
      remedy: 'Change the number of candidates.',
      place: { option: 'candidates' },
    });
  },
  estimateWorkload: ({ draws, resamples, steps, candidates, correlation }) => ({
    optionPaths: ['draws', 'resamples', 'steps', 'candidates'],
    cpuSeconds: 6e-7 * draws * (resamples + 1) * (steps + 1) * (correlation === 0 ? candidates : 2 ** candidates),
  }),
  tasks: [riskTask],
  async run(options, runner) {
    const grid = range(0, options.steps).map((step) => (step * options.largest) / options.steps);
    const seed = runner.random.integer(2 ** 31);
    const points = await Promise.all(
      grid.map((b) => runner.perform(riskTask, { key: `risk ${b}`, input: { b, seed }, stage: 'Simulating' })),
    );
    const curves = (Object.keys(riskRuleTitles) as RiskId[])
      .filter((rule) => rule in points[0])
      .map((rule) => ({ rule, risks: points.map((point) => point[rule] ?? NaN) }));
    const allowance = Math.max(0.03, 3 * Math.sqrt(options.candidates / options.draws));
    const rules = curves.map((curve) => ({
      ...curve,
      dominatedBy: curves.filter(({ risks }) => hasDominantRisk(risks, curve.risks, allowance)).map(({ rule }) => rule),
    }));
    const undominated = rules
      .filter(({ dominatedBy }) => dominatedBy.length === 0)
      .map(({ rule }) => `"${riskRuleTitles[rule]}"`);
    const selectCurves = (bagged: boolean): RiskCurve[] =>
      curves.filter(({ rule }) => rule === 'all' || (rule !== 'none' && rule.includes(' ') === bagged));
    return {
      summary: `With ${formatCount(options.candidates, 'candidate')}, ${options.relevant} of them relevant, no other rule dominates ${formatList(undominated)}. The best rule depends on b, which data cannot pin down.`,
      values: { b: grid, rules },
      sections: [
        {
          title: 'Risk',
          items: [
            buildRiskChart('risk-without-bagging', 'Without bagging', grid, selectCurves(false)),
            buildRiskChart('risk-with-bagging', 'With bagging', grid, selectCurves(true)),
            buildDominanceTable(rules, options, allowance),
          ],
        },
      ],
    };
  },
});
