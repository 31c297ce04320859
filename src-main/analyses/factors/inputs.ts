import { countObservedSeries, type Panel } from '../../econometrics/factors/panel.ts';
import type { PanelOptions } from '../../models/factors/options.ts';
import { preparePanelFromOptions } from '../../models/factors/panel.ts';
import type { RunResources } from '../../models/run-resources.ts';
import type { VolatilityOptions } from '../../models/volatility.ts';
import { listNumericNames, sliceFrame } from '../../series/frame.ts';
import { prepareSeries, type Preparation } from '../../series/transform.ts';

/**
 * The panel of an analysis. Unless `from` is given it starts once half as many series are observed as ever are, which
 * skips the periods lost to differencing. It ends with the last period in which anything is observed.
 */
export function prepareAnalysisPanel(
  options: PanelOptions & Preparation & VolatilityOptions,
  resources: RunResources,
): Panel {
  const frame = prepareSeries(resources.data(), options.series ?? listNumericNames(resources.data()), options);
  const counts = countObservedSeries(frame);
  const maxObservedCount = counts.reduce((a, b) => Math.max(a, b));
  const start = counts.findIndex((count) => count >= (options.from === undefined ? maxObservedCount / 2 : 1));
  const end = counts.findLastIndex((count) => count > 0) + 1;
  return preparePanelFromOptions(maxObservedCount === 0 ? frame : sliceFrame(frame, start, end), options, options);
}
