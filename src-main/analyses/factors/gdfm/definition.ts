import { z } from 'zod';
import { choice, option, preparationOptions } from '../../../contract/options.ts';
import { getPeriodNoun } from '../../../contract/periods.ts';
import { fitGdfm, projectCommon, computeTwoSidedCommon } from '../../../econometrics/factors/gdfm.ts';
import { normaliseFactors } from '../../../econometrics/factors/principal-components.ts';
import {
  countGdfmFactors,
  resolveDynamicBounds,
  hallinLiskaTitle,
  listSmallPanelWarnings,
  resolveMaxStaticFactors,
} from '../../../models/factors/counting.ts';
import {
  criterionTitles,
  dynamicFactors,
  factorNumber,
  maxFactors,
  panelOptions,
  spectrumOptions,
} from '../../../models/factors/options.ts';
import { listPanelWarnings } from '../../../models/factors/panel.ts';
import { factorReferences } from '../../../models/factors/references.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { multiply } from '../../../numerics/linear-algebra/matrix.ts';
import { sum } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildCommonComponentCharts, buildFactorSection, buildStabilityChart } from '../charts.ts';
import { formatWholePercent, describePanelExtremes, formatPanelSample } from '../format.ts';
import { prepareAnalysisPanel } from '../inputs.ts';
import { showOption, findChartedSeriesIndices } from '../options.ts';
import { createUsPanelPreset } from '../presets.ts';
import { buildFactorFrame, buildFrameInOriginalUnits, buildFactorSeriesValues, buildPanelValues } from '../result.ts';
import { buildLoadingsTable, buildVarianceShareTable, buildPanelSection } from '../tables.ts';
import { buildFrequencyChart } from './charts.ts';
import { computeDynamicShares } from './variance-shares.ts';

export const gdfmAnalysis = defineAnalysis({
  id: 'gdfm',
  title: 'Generalised dynamic factor model',
  group: 'factors',
  help:
    'How many shocks drive a large panel, and how much of each series do they explain? Unlike principal components ' +
    'it lets series respond with different delays. Gives the common share by frequency and by series, and the ' +
    'common components.',
  references: [
    factorReferences.twoSided,
    factorReferences.oneSided,
    factorReferences.hallinLiska,
    factorReferences.abc,
  ],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    dynamicFactors,
    factors: option(
      z.union([factorNumber, choice(criterionTitles)]).default('abc'),
      'Static factors',
      'r, the number of generalised principal components in the one-sided estimate, or the criterion that counts them.',
    ),
    ...panelOptions,
    show: showOption,
    ...volatilityOptions,
    ...preparationOptions,
    maxFactors,
    ...spectrumOptions,
  }),
  presets: [createUsPanelPreset({ show: ['GDPC1', 'UNRATE', 'CPIAUCSL', 'FEDFUNDS'] })],
  prepare(options, resources) {
    const panel = prepareAnalysisPanel(options, resources);
    resolveMaxStaticFactors(panel, options);
    const { bandwidth } = resolveDynamicBounds(panel, options);
    return { options, panel, bandwidth, shown: findChartedSeriesIndices(panel, options.show) };
  },
  run({ options, panel, bandwidth, shown }, { random }) {
    const { r, q } = countGdfmFactors(panel, options, random);
    const eigenvalueCount = Math.min(panel.x.columns, Math.max(10, q.count + 2));
    const settings = { factors: r.count, dynamicFactors: q.count, bandwidth, eigenvalueCount };
    const model = fitGdfm(panel.x, settings, panel.coverage);
    const factors = normaliseFactors(panel.x, multiply(panel.x, model.weights));
    const { overall, byFrequency } = computeDynamicShares(model);
    const explained = sum(overall.subarray(0, q.count));
    const [oneSided, twoSided] = [projectCommon(model, 0), computeTwoSidedCommon(model)].map((each) =>
      buildFrameInOriginalUnits(panel, each),
    );
    const shareTable = buildVarianceShareTable(overall, q.count, {
      title: 'Variance explained by the dynamic principal components',
      note:
        `Eigenvalues of the spectral density of ${formatPanelSample(panel)}, averaged over ${2 * bandwidth + 1} ` +
        `frequencies; Bartlett window of ${bandwidth} lags. Those used are in bold. In a finite sample the leading shares are overstated.`,
    });
    const usesCriterion = q.search || typeof options.factors === 'string';
    return {
      summary:
        `${formatCount(q.count, 'dynamic factor')} (${q.source}) ${q.count === 1 ? 'explains' : 'explain'} ` +
        `${formatWholePercent(explained)} of the variance of ${formatPanelSample(panel)}. The one-sided estimate uses ` +
        `${formatCount(r.count, 'static factor')} (${r.source}).` +
        describePanelExtremes(panel),
      values: {
        dynamicFactors: q.count,
        factors: r.count,
        bandwidth,
        commonShare: explained,
        varianceShares: overall,
        sharesByFrequency: byFrequency,
        series: buildFactorSeriesValues(panel, factors, model.commonShares),
        ...buildPanelValues(panel),
      },
      sections: [
        { title: 'Variance explained', items: [buildFrequencyChart(panel, byFrequency, q.count), shareTable] },
        {
          title: 'Number of factors',
          items: [
            ...(q.search ? [buildStabilityChart(q.search, hallinLiskaTitle, 'dynamic factor')] : []),
            ...(r.search ? [buildStabilityChart(r.search, criterionTitles.abc, 'static factor')] : []),
          ],
        },
        buildFactorSection(panel, factors),
        {
          title: 'Common components',
          text:
            `The two-sided estimate uses ${bandwidth} leads and lags, so it is poorer in the first and last ` +
            `${bandwidth} ${getPeriodNoun(panel.frame.frequency)}. The one-sided estimate combines the series of one date, ` +
            `with weights from the whole sample.`,
          items: [
            ...buildCommonComponentCharts(panel, shown, model.commonShares, {
              'Two-sided': twoSided,
              'One-sided': oneSided,
            }),
            buildLoadingsTable(
              panel,
              factors,
              model.commonShares,
              "the part of the series' variance in the common spectrum",
            ),
          ],
        },
        buildPanelSection(panel),
      ],
      warnings: [
        ...listPanelWarnings(panel),
        ...(usesCriterion ? listSmallPanelWarnings(panel) : []),
        ...q.warnings,
        ...r.warnings,
      ],
      outputs: { factors: buildFactorFrame(panel, factors.factors), common: oneSided, 'two-sided-common': twoSided },
    };
  },
});
