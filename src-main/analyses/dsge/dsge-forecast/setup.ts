import type { PathCondition } from '../../../econometrics/dsge/occbin/forecast.ts';
import type { DsgeFit } from '../fitted-model.ts';
import type { ReportedQuantity } from '../variables-and-shocks.ts';

export interface ForecastSetup extends DsgeFit {
  readonly variables: readonly ReportedQuantity[];
  /** The shocks that have a variance. */
  readonly shocks: readonly number[];
  /** They index `variables`. */
  readonly conditions: readonly PathCondition[];
  readonly horizons: number;
}
