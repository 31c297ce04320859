import type { Predictive } from '../econometrics/forecasting/predictive.ts';

export interface PointAndDistribution {
  /** NaN where the model has no forecast. */
  readonly point: number;
  readonly distribution?: Predictive;
}
