import type { Frame } from '../contract/data.ts';
import type { ModelOptions } from '../models/definition.ts';
import type { PointAndDistribution } from '../models/prediction.ts';
import type { SourceData } from './real-time.ts';

/** How a competition's forecasts were made. It is stored with the output `forecasts`, for the analyses that evaluate them. */
export interface CompetitionRecord {
  readonly kind: 'competition';
  /** The transformed series that the models could see. */
  readonly frame: Frame;
  readonly targets: readonly string[];
  /** By target: the outturns, on the rows of `frame`. */
  readonly outturns: readonly Float64Array[];
  /** Whether some outturns and predictions are of a measure, and not of the series in `frame`. */
  readonly scoresMeasures?: boolean;
  /** Whether a series was filtered again in each window, so that the models saw other values than those in `frame`. */
  readonly filtersWindows?: boolean;
  readonly horizons: readonly number[];
  /** Consecutive rows of `frame`. */
  readonly origins: readonly number[];
  readonly window: { readonly scheme: 'rolling' | 'expanding'; readonly length: number };
  /** Whether each origin saw its own vintage, of which `frame` then holds only the latest. */
  readonly realTime: boolean;
  /** Which release `outturns` are, for targets that have vintages. */
  readonly outturnRelease?: number | 'latest';
  /** In real time: the untransformed vintages of the targets and of the VARs' series, from which regressions can be rebuilt. */
  readonly source?: SourceData;
  /** An index into `models`. */
  readonly benchmark: number;
  readonly models: readonly {
    readonly id: string;
    readonly label: string;
    readonly options: ModelOptions & Readonly<Record<string, unknown>>;
    /** The columns that it saw besides the targets. */
    readonly series: readonly string[];
    /** Whether it scaled an extreme period in some window. */
    readonly scalesExtremePeriods?: boolean;
    /** By target, horizon and origin. */
    readonly predictions: readonly (readonly (readonly (PointAndDistribution | null)[])[])[];
  }[];
}

/** The record, if these data are a competition's output. */
export function getCompetitionRecord({ record }: Frame): CompetitionRecord | undefined {
  return record?.kind === 'competition' ? (record as CompetitionRecord) : undefined;
}
