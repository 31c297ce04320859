import { warnIf } from '../../../contract/conditional-warnings.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildRealTimeDesign } from './inputs.ts';
import { realTimeAccuracyOptions } from './options.ts';
import { listOriginVintages, testRealTimeCases } from './replay.ts';
import { buildRealTimeSections, buildRealTimeSummary, buildCaseValues } from './result.ts';
import { computeRevisionSizes } from './statistics.ts';
import { type RealTimeAccuracyInputs, noRevisionLimitTask, addLimitPValues } from './tasks.ts';
import { listRealTimeWarnings } from './warnings.ts';

export const realTimeAccuracy = defineAnalysis({
  id: 'real-time-accuracy',
  title: 'Equal accuracy with revised data',
  group: 'evaluation',
  help:
    'Do two regressions, estimated on each vintage as it came, forecast equally well? Revisions that can be predicted make ' +
    'the usual tests reject too often, above all for nested models; this one corrects for them. Describe the regressions on ' +
    'data that have vintages, or name two models of a real-time competition with an expanding window.',
  references: [
    'Clark, T. E. and M. W. McCracken (2007). Tests of equal predictive ability with real-time data. Working paper.',
  ],
  needs: { data: 'required', model: 'none' },
  options: realTimeAccuracyOptions,
  presets: [
    {
      id: 'simulated',
      title: 'Does consumption help to forecast output in real time?',
      description: 'Output growth on simulated vintages, from 1984, scored against the first and the eighth release.',
      data: ['example:simulated-vintages'],
      options: {
        actual: 'dy',
        benchmark: { lags: 1 },
        rival: { lags: 1, predictors: ['dc'] },
        horizons: [1, 4],
        releases: [1, 8],
        draws: 5000,
      },
    },
  ],
  prepare(options, inputs): RealTimeAccuracyInputs {
    const design = buildRealTimeDesign(inputs.data(), options);
    const vintages = listOriginVintages(design);
    return { design, firstVintage: vintages[0], cases: testRealTimeCases(design, vintages) };
  },
  estimateWorkload: ({ design }, { draws }) => ({
    optionPaths: ['draws', 'horizons'],
    cpuSeconds: design.nested ? 8e-5 * draws * design.horizons.length : 0,
  }),
  tasks: [noRevisionLimitTask],
  async run(prepared, runner) {
    const { design, firstVintage } = prepared;
    const cases = await addLimitPValues(prepared, runner);
    const revisions = computeRevisionSizes(design);
    const isRevised = revisions.some(
      ({ varianceShare, correlation }) => varianceShare === null || correlation !== null,
    );
    const result = { design, cases, revisions, isRevised };
    const disputed = cases.filter(
      ({ corrected, noRevision }) => corrected && noRevision && corrected.pValue < 0.05 !== noRevision.mseF < 0.05,
    );
    return {
      summary: buildRealTimeSummary(result),
      values: {
        benchmark: design.labels[0],
        rival: design.labels[1],
        nested: design.nested,
        tests: cases.map((testCase) => buildCaseValues(result, testCase)),
        revisions,
      },
      sections: buildRealTimeSections(result),
      warnings: [
        ...warnIf(
          isRevised && !cases[0].cosineCount && disputed.length > 0,
          'tests-disagree',
          `The corrected test and MSE-F disagree at 5% in ${disputed.length} of ${cases.length} cases. The first is the better guide if revisions are noise, the second if they are news.`,
        ),
        ...listRealTimeWarnings(design, firstVintage, cases, isRevised),
      ],
    };
  },
});
