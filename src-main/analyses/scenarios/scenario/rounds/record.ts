/** The output `round`: all that the next round needs of this one. It is stored in projects, so only add fields. */
import type { Frame, ModelSource } from '../../../../contract/data.ts';
import type { ScenarioMeasure } from '../../../../contract/scenario-operations.ts';

export const roundRecordKind = 'scenario-round';

/** Cumulative: the model alone, with the conditions, and with the judgements too. */
export const stageNames = ['model', 'conditioned', 'final'] as const;
export type StageName = (typeof stageNames)[number];

/** The main scenario's means for one series in one unit. `periods` are years for a calendar-year measure. */
export interface StoredView extends Readonly<Record<StageName, readonly number[]>> {
  readonly series: string;
  readonly measure: ScenarioMeasure;
  readonly periods: readonly number[];
}

/** `quantiles` are at the levels of `quantileGrid`. */
export interface IssuedPoint extends Readonly<Record<StageName, { mean: number; quantiles: readonly number[] }>> {
  readonly period: number;
  readonly horizon: number;
  /** The final mean without each author's judgements. */
  readonly withoutAuthors: readonly { readonly author: string; readonly mean: number }[];
}

/** The forecasts that one round made, for its featured series in their headline units. */
export interface IssuedRound {
  /** The last period with every target. */
  readonly origin: number;
  readonly forecasts: readonly (Pick<StoredView, 'series' | 'measure'> & { readonly points: readonly IssuedPoint[] })[];
}

/** The inputs from which a round's model is fitted again and its conditions are imposed again. */
export interface RoundSource {
  /** Of `scenario`: the main scenario without its judgements, with dated conditions. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The untransformed series that the model reads. */
  readonly data: Frame;
  readonly model?: ModelSource;
  /** Those that the model's options refer to. */
  readonly datasets: readonly (readonly [reference: string, frame: Frame])[];
  /** Only the period that was imposed. */
  readonly nowcast?: Frame;
}

export interface RoundRecord {
  readonly kind: typeof roundRecordKind;
  readonly origin: number;
  readonly source: RoundSource;
  readonly views: readonly StoredView[];
  /** This round and those before it, by ascending origin. Of several with one origin only the last is kept. */
  readonly rounds: readonly IssuedRound[];
}
