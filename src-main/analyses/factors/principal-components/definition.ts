import { z } from 'zod';
import type { Frame } from '../../../contract/data.ts';
import { advanced, choice, option, preparationOptions } from '../../../contract/options.ts';
import { shrinkExtremePeriods } from '../../../econometrics/factors/panel-volatility.ts';
import type { Panel } from '../../../econometrics/factors/panel.ts';
import {
  computeCommonComponent,
  computePrincipalComponents,
} from '../../../econometrics/factors/principal-components.ts';
import {
  countStaticFactors,
  listSmallPanelWarnings,
  resolveMaxStaticFactors,
  applyBaiNgDefaultBound,
} from '../../../models/factors/counting.ts';
import { criterionTitles, factorNumber, panelOptions } from '../../../models/factors/options.ts';
import { listPanelWarnings } from '../../../models/factors/panel.ts';
import { factorReferences } from '../../../models/factors/references.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { dot } from '../../../numerics/linear-algebra/matrix.ts';
import { dropMissing, sum, variance } from '../../../numerics/statistics.ts';
import { formatCount } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildCommonComponentCharts, buildFactorSection, buildStabilityChart } from '../charts.ts';
import { formatWholePercent, describePanelExtremes, formatPanelSample } from '../format.ts';
import { prepareAnalysisPanel } from '../inputs.ts';
import { showOption, findChartedSeriesIndices } from '../options.ts';
import { createUsPanelPreset } from '../presets.ts';
import { buildFactorFrame, buildFrameInOriginalUnits, buildFactorSeriesValues, buildPanelValues } from '../result.ts';
import { buildLoadingsTable, buildVarianceShareTable, buildPanelSection } from '../tables.ts';
import { buildScreeChart } from './charts.ts';

/** R² over the observed values alone: a filled value is common by construction. */
function computeCommonShares({ frame, volatility }: Panel, common: Frame): number[] {
  return frame.columns.map(({ values }, i) => {
    const errors = dropMissing(
      values.map((value, t) => (value - common.columns[i].values[t]) / (volatility?.scales[t] ?? 1)),
    );
    const shrunk = volatility ? shrinkExtremePeriods(values, volatility.scales) : values;
    return 1 - dot(errors, errors) / (errors.length - 1) / variance(dropMissing(shrunk));
  });
}

export const principalComponentsAnalysis = defineAnalysis({
  id: 'principal-components',
  title: 'Principal components',
  group: 'factors',
  help:
    'What do many series have in common? Finds the few combinations that explain most of their variance, what each ' +
    'represents, and the common part of every series. Gaps and ragged edges are filled.',
  references: [factorReferences.stockWatson, factorReferences.baiNg, factorReferences.abc],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    factors: option(
      z.union([factorNumber, choice(criterionTitles)]).default('ic2'),
      'Factors',
      'The number of components, or the criterion that counts them.',
    ),
    ...panelOptions,
    show: showOption,
    ...volatilityOptions,
    ...preparationOptions,
    maxFactors: option(
      factorNumber.optional(),
      'Most factors',
      'The largest number that a criterion tries. Default: 10, fewer in a small panel, and up to 20 for Bai–Ng in a large one.',
      advanced,
    ),
  }),
  presets: [createUsPanelPreset({ factors: 'abc', show: ['GDPC1', 'UNRATE', 'CPIAUCSL', 'FEDFUNDS'] })],
  prepare(options, resources) {
    const panel = prepareAnalysisPanel(options, resources);
    resolveMaxStaticFactors(panel, options);
    return { options, panel, shown: findChartedSeriesIndices(panel, options.show) };
  },
  run({ options, panel, shown }, { random }) {
    const { count, source, search, warnings } = countStaticFactors(
      panel,
      applyBaiNgDefaultBound(panel, options),
      random,
    );
    const components = computePrincipalComponents(panel.x, count);
    const shares = panel.variances.map((value) => value / panel.x.columns);
    const explained = sum(shares.subarray(0, count));
    const common = buildFrameInOriginalUnits(panel, computeCommonComponent(components));
    const commonShares = computeCommonShares(panel, common);
    const shareTable = buildVarianceShareTable(shares, count, {
      title: 'Variance explained by the principal components',
      note: `Eigenvalues of the correlation matrix of ${formatPanelSample(panel)}, over their sum. Those used are in bold.`,
    });
    return {
      summary:
        `${formatCount(count, 'principal component')} (${source}) ${count === 1 ? 'explains' : 'explain'} ` +
        `${formatWholePercent(explained)} of the variance of ${formatPanelSample(panel)}.` +
        (count > 1 ? ` The first alone explains ${formatWholePercent(shares[0])}.` : '') +
        describePanelExtremes(panel),
      values: {
        factors: count,
        commonShare: explained,
        eigenvalues: panel.variances,
        varianceShares: shares,
        series: buildFactorSeriesValues(panel, components, commonShares),
        ...buildPanelValues(panel),
      },
      sections: [
        {
          title: 'Variance explained',
          items: [
            buildScreeChart(shares, count),
            shareTable,
            ...(search ? [buildStabilityChart(search, criterionTitles.abc, 'factor')] : []),
          ],
        },
        buildFactorSection(panel, components),
        {
          title: 'Common components',
          items: [
            ...buildCommonComponentCharts(panel, shown, commonShares, { 'Common component': common }),
            buildLoadingsTable(
              panel,
              components,
              commonShares,
              'the R² of the common component, over the observed values',
            ),
          ],
        },
        buildPanelSection(panel),
      ],
      warnings: [
        ...listPanelWarnings(panel),
        ...(typeof options.factors === 'string' ? listSmallPanelWarnings(panel) : []),
        ...warnings,
      ],
      outputs: {
        factors: buildFactorFrame(panel, components.factors),
        common,
        completed: buildFrameInOriginalUnits(panel, panel.x),
      },
    };
  },
});
