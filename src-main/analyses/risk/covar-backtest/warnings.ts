import { warnIf } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import { sum } from '../../../numerics/statistics.ts';
import { asymmetricLogisticWarning } from '../covar-panel.ts';
import { warnForItems } from '../warnings.ts';
import type { BacktestPanel } from './options.ts';
import { type CovarBacktestRecord, isNeverExceeded } from './scores.ts';
import type { CovarForecastBlock } from './tasks.ts';

export function listCovarBacktestWarnings(
  { options }: BacktestPanel,
  records: readonly CovarBacktestRecord[],
  blocks: readonly CovarForecastBlock[],
): Warning[] {
  const expected = records[0].distress.expected * options.tail;
  const unconverged = sum(blocks.map((block) => block.unconverged));
  return [
    ...warnIf(
      expected < 20,
      'few-exceedances',
      `Only ${expected.toFixed(1)} exceedances of CoVaR are expected for each institution, so passing the test is weak evidence and a few days decide the scores.`,
    ),
    ...warnForItems(
      records.filter((record) => options.methods.length > 1 && record.scoredDays > 0 && isNeverExceeded([record])),
      'no-exceedances',
      (names) =>
        `For ${names}, no method's CoVaR was ever exceeded. The scores then favour the mildest forecast, and do not show that it is the best.`,
    ),
    ...records.flatMap(({ name, missingDays, failure: refusal }) =>
      refusal
        ? [
            {
              code: refusal.code,
              message: `${name}: ${missingDays} days lack a forecast by some method, and are left out for all. ${refusal.message}`,
            },
          ]
        : [],
    ),
    ...warnIf(options.methods.includes('asymmetric-logistic'), 'weakly-identified', asymmetricLogisticWarning),
    ...warnIf(
      unconverged > 0,
      'not-converged',
      `Fits of the volatility that did not converge, and whose best estimates were used: ${unconverged}.`,
    ),
  ];
}
