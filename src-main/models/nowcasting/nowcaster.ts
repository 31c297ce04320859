/** What a mixed-frequency model declares. It serves the `nowcast` analysis directly, and competitions through its definition. */
import type { Table, Warning } from '../../contract/result.ts';
import type { Exclusions } from '../../econometrics/nowcasting/outliers.ts';
import type { Panel, PanelSmoother } from '../../econometrics/nowcasting/panel.ts';
import type { Random } from '../../numerics/random/random.ts';
import type { MixedData } from '../../series/mixed-frequency/mixed-data.ts';

/** Plain data. */
export interface NowcastEstimates<Model = unknown> {
  /** The series that the model uses, in its order, with the target among them. */
  readonly series: readonly string[];
  readonly model: Model;
  readonly exclusions: Exclusions;
  readonly warnings: readonly Warning[];
  /** See `FitSummary.choices`. */
  readonly choices?: Readonly<Record<string, number>>;
}

interface EstimationRequest {
  /** The target, which is series 0, and the declared series. It extends to the last quarter to predict. */
  readonly panel: Panel;
  /** How many quarters after the target's last value are predicted. */
  readonly quarterCount: number;
  readonly random: Random;
}

/** What the result of a nowcast shows of the estimates. */
interface EstimateDescription {
  readonly values: Readonly<Record<string, unknown>>;
  readonly tables: readonly Table[];
}

/** A model with its options bound to the data's metadata. Its smoothers take a panel of the estimates' `series`. */
export interface Nowcaster<Model = unknown> {
  /** All that it may use. The target is added if it is not among them. */
  readonly series: readonly string[];
  /** See `Forecaster`. */
  readonly description: string;
  readonly uncertainty: string;
  /** Set if estimation is slow, so that it is not repeated at each release. */
  readonly estimation?: { readonly intervalMonths: number; readonly cost: number };
  /** Whether each quarter has a regression of its own, so that the model has no joint distribution of quarters. */
  readonly isDirect?: boolean;
  estimate(request: EstimationRequest): NowcastEstimates<Model>;
  /** At the point estimate, which gives the nowcast and its news. */
  createSmoother(model: Model, panel: Panel): PanelSmoother;
  /** For a Bayesian model: at each posterior draw. */
  createDrawSmoothers?(model: Model, panel: Panel): Iterable<PanelSmoother>;
  describeEstimates(model: Model, panel: Panel): EstimateDescription;
}

export interface NowcastContext {
  readonly data: MixedData;
  readonly target: string;
  /** Whether extreme months stay in the estimation sample. */
  readonly keepsOutliers: boolean;
}
