import { liveGroups, type AnalysisDescription } from '../../../src-main/contract/catalogue.ts';
import type { Frequency } from '../../../src-main/contract/periods.ts';
import type { DatasetSummary } from '../../../src-main/contract/project.ts';
import { app } from '../../state/app.svelte.ts';
import { openAnalysis } from '../../state/drafts.svelte.ts';
import type { MenuItem } from '../../state/exports.ts';

/** The analyses that apply only at some frequencies. */
const supportedFrequencies: Readonly<Partial<Record<string, readonly Frequency[]>>> = {
  'seasonal-adjustment': ['quarterly', 'monthly'],
  'temporal-disaggregation': ['annual', 'quarterly'],
};

/** The options that put the selected series into an analysis; undefined if it needs more of them. */
function assignSeries(
  { options }: AnalysisDescription,
  selected: readonly string[],
): Record<string, unknown> | undefined {
  const { series, response, other } = options.properties ?? {};
  const [first, ...others] = selected;
  if (first === undefined) return undefined;
  if (response) return others.length > 0 ? { response: first, predictors: others } : undefined;
  if (series?.type === 'array') return selected.length >= (series.minItems ?? 1) ? { series: selected } : undefined;
  return series && { series: first, ...(other && { other: others[0] }) };
}

/** The quick analyses that suit the selected series. Each opens its form, which shows the result at once. */
export function listSeriesTools({ name, frequency }: DatasetSummary, selected: readonly string[]): MenuItem[] {
  return app.analyses.flatMap((analysis) => {
    const isSupported = supportedFrequencies[analysis.id]?.includes(frequency) ?? true;
    const options = isSupported && liveGroups.includes(analysis.group) && assignSeries(analysis, selected);
    return options
      ? [{ label: analysis.title, action: () => openAnalysis(analysis).fill({ data: [name], options }, {}) }]
      : [];
  });
}
