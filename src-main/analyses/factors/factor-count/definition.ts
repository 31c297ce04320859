import { z } from 'zod';
import { advanced, option, preparationOptions } from '../../../contract/options.ts';
import { countFactorsByBaiNg, baiNgCriteria } from '../../../econometrics/factors/bai-ng.ts';
import {
  createCountAtBoundWarning,
  resolveDynamicBounds,
  hallinLiskaTitle,
  searchDynamicCount,
  searchStaticCount,
  listSmallPanelWarnings,
  resolveMaxStaticFactors,
} from '../../../models/factors/counting.ts';
import { criterionTitles, maxFactors, panelOptions, spectrumOptions } from '../../../models/factors/options.ts';
import { listPanelWarnings } from '../../../models/factors/panel.ts';
import { factorReferences } from '../../../models/factors/references.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { range } from '../../../numerics/statistics.ts';
import { formatList } from '../../../presentation/text.ts';
import { defineAnalysis } from '../../definition.ts';
import { buildStabilityChart } from '../charts.ts';
import { describePanelExtremes, formatPanelSample } from '../format.ts';
import { prepareAnalysisPanel } from '../inputs.ts';
import { createUsPanelPreset } from '../presets.ts';
import { buildPanelValues } from '../result.ts';
import { buildPanelSection } from '../tables.ts';
import { buildBaiNgChart } from './charts.ts';
import { summariseShuffles, formatBaiNgCounts, describeShuffledSearch } from './counts.ts';
import { buildFactorCountTable } from './tables.ts';
import { listStabilityWarnings } from './warnings.ts';

export const factorCountAnalysis = defineAnalysis({
  id: 'factor-count',
  title: 'Number of factors',
  group: 'factors',
  help:
    'How many factors does a large panel have? Counts the static factors by the criteria of Bai and Ng and of Alessi, ' +
    'Barigozzi and Capasso, and the dynamic factors, or common shocks, by that of Hallin and Liška.',
  references: [factorReferences.baiNg, factorReferences.abc, factorReferences.hallinLiska],
  needs: { data: 'required', model: 'none' },
  options: z.strictObject({
    ...panelOptions,
    ...volatilityOptions,
    ...preparationOptions,
    maxFactors,
    ...spectrumOptions,
    shuffles: option(
      z.int().min(1).max(20).default(5),
      'Shuffles',
      'Random orders of the series to try. The first gives the count; the others show how much it depends on the order.',
      advanced,
    ),
  }),
  presets: [createUsPanelPreset()],
  prepare(options, resources) {
    const panel = prepareAnalysisPanel(options, resources);
    return {
      options,
      panel,
      most: resolveMaxStaticFactors(panel, options),
      dynamic: resolveDynamicBounds(panel, options),
    };
  },
  run({ options, panel, most: maxCount, dynamic }, { random }) {
    const classical = baiNgCriteria.map((criterion) => ({
      criterion,
      ...countFactorsByBaiNg(panel, criterion, maxCount),
    }));
    const streams = [random, ...range(2, options.shuffles).map((shuffle) => random.split(shuffle))];
    const tuned = [
      summariseShuffles(
        criterionTitles.abc,
        'static',
        streams.map((stream) => searchStaticCount(panel, maxCount, stream)),
      ),
      summariseShuffles(
        hallinLiskaTitle,
        'dynamic',
        streams.map((stream) => searchDynamicCount(panel, options, stream)),
      ),
    ];
    const [abc, hallinLiska] = tuned.map(({ counts, search }) => ({
      count: counts[0],
      countsByShuffle: counts,
      intervals: search.intervals,
    }));
    const atBound = classical
      .filter(({ count }) => count === maxCount)
      .map(({ criterion }) => criterionTitles[criterion]);
    const note =
      `${formatPanelSample(panel)}. At most ${maxCount} static and ${dynamic.maxCount} dynamic factors; Bartlett window of ` +
      `${dynamic.bandwidth} lags. Subsamples hold from three quarters of the series to all of them.`;
    return {
      summary:
        `In ${formatPanelSample(panel)}, ${tuned.map(describeShuffledSearch).join(' and ')}. Bai and Ng's criteria choose ` +
        `${formatBaiNgCounts(classical)}.` +
        describePanelExtremes(panel),
      values: {
        ...Object.fromEntries(classical.map(({ criterion, ...result }) => [criterion, result])),
        abc,
        hallinLiska,
        ...buildPanelValues(panel),
      },
      sections: [
        { title: 'Counts', items: [buildFactorCountTable(classical, tuned, note)] },
        {
          title: 'The criteria',
          items: [
            buildBaiNgChart(classical),
            ...tuned.map(({ search, title, kind }) => buildStabilityChart(search, title, `${kind} factor`)),
          ],
        },
        buildPanelSection(panel),
      ],
      warnings: [
        ...listPanelWarnings(panel),
        ...listSmallPanelWarnings(panel),
        ...(atBound.length > 0 ? [createCountAtBoundWarning(formatList(atBound), maxCount)] : []),
        ...tuned.flatMap(listStabilityWarnings),
      ],
    };
  },
});
