import { formatPeriodCount } from '../../contract/periods.ts';
import type { Panel } from '../../econometrics/factors/panel.ts';
import { listPanelExtremes } from '../../models/factors/panel.ts';
import { formatNumber } from '../../presentation/numbers.ts';
import { formatFrameSpan } from '../../series/frame.ts';
import { describeExtremePeriods } from '../extreme-periods.ts';

export const maxFactorsShown = 8;

export const formatWholePercent = (share: number): string => formatNumber(share, 'percent', 0);

/** For example `113 series over 240 quarters, 1960Q1 to 2019Q4`. */
export function formatPanelSample({ frame }: Panel): string {
  return `${frame.columns.length} series over ${formatPeriodCount(frame.periods.length, frame.frequency)}, ${formatFrameSpan(frame)}`;
}

/** A sentence after a space, or nothing if no period was scaled. */
export function describePanelExtremes(panel: Panel): string {
  return describeExtremePeriods(listPanelExtremes(panel), panel.frame.frequency)
    .map((sentence) => ` ${sentence}`)
    .join('');
}
