import type { Frame } from '../../contract/data.ts';
import { formatPeriodCount } from '../../contract/periods.ts';
import { listVolatilePeriods } from '../../econometrics/dsge/estimation/shock-volatility.ts';
import type { Model } from '../../econometrics/dsge/model/model.ts';
import type { Sample } from '../../models/dsge/sample.ts';
import { formatRowPeriod } from '../../series/frame.ts';
import { formatPeriodRanges } from '../extreme-periods.ts';

/** The dates that the row numbers of `heteroskedastic_shocks` refer to, after a space; empty without that block. */
function describeHeteroskedasticShocks(model: Model, frame: Frame, firstObservation: number): string {
  if (model.estimation.heteroskedasticShocks.length === 0) return '';
  const rows = listVolatilePeriods(model, { firstObservation }, frame.periods.length);
  const periods = rows.map(({ period: row }) => frame.periods[row]);
  const dates = periods.length > 0 ? formatPeriodRanges(periods, frame.frequency) : 'no period of this sample';
  return ` The file's heteroskedastic_shocks apply in ${dates}.`;
}

export function describeFilterStart(model: Model, { frame, firstObservation }: Sample): string {
  const { presample, filterStart, prefilter, wideVariance } = model.estimation;
  const start = {
    stationary: "the model's stationary distribution",
    wide: `the steady state, with a variance of ${wideVariance}`,
    diffuse: 'a diffuse distribution for its unit roots',
  }[filterStart];
  const unscored =
    presample > 0 ? ` The presample of ${formatPeriodCount(presample, frame.frequency)} is not scored.` : '';
  return `The filter starts in ${formatRowPeriod(frame, 0)} from ${start}.${unscored}${prefilter ? ' The data are demeaned.' : ''}${describeHeteroskedasticShocks(model, frame, firstObservation)}`;
}
