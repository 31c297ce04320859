import type { Frequency } from './periods.ts';

/** An index into the palette (give a model the same one everywhere), or a neutral tone. */
export type Colour = number | 'ink' | 'muted';

/** NaN or null leaves a gap. A stored result holds plain arrays with null. */
export type Numbers = ArrayLike<number | null>;

export interface Axis {
  readonly label?: string;
  /** Makes the coordinates periods of this frequency. */
  readonly frequency?: Frequency;
  /** Makes the coordinates indices into these labels. */
  readonly categories?: readonly string[];
  /** For categories in a natural order, such as days: omits labels that do not fit, and rotates none. */
  readonly skipsLabels?: boolean;
  /** Ticks at whole numbers only. */
  readonly integer?: boolean;
  readonly logarithmic?: boolean;
  readonly min?: number;
  readonly max?: number;
}

interface Mark {
  /** Shown in the legend, once however many layers share it. A layer without one is left out of the legend. */
  readonly name?: string;
  /** The layer's column heading in exported data. Default: `name`. */
  readonly exportName?: string;
  readonly colour: Colour;
  /** From 0 to 1. */
  readonly opacity?: number;
}

export interface LineLayer extends Mark {
  readonly kind: 'line';
  readonly x: Numbers;
  readonly y: Numbers;
  readonly weight?: 'thin' | 'normal' | 'bold';
  readonly dashed?: boolean;
  readonly markers?: boolean;
  readonly stepped?: boolean;
}

interface PointsLayer extends Mark {
  readonly kind: 'points';
  readonly x: Numbers;
  readonly y: Numbers;
}

interface BarsLayer extends Mark {
  readonly kind: 'bars';
  readonly x: Numbers;
  readonly y: Numbers;
  /** Stacked layers pile up on either side of zero; the others stand side by side. */
  readonly stacked?: boolean;
}

interface BandLayer extends Mark {
  readonly kind: 'band';
  readonly x: Numbers;
  readonly lower: Numbers;
  readonly upper: Numbers;
}

/** A line across the whole plot, at a value of one axis. */
export interface RuleLayer {
  readonly kind: 'rule';
  readonly axis: 'x' | 'y';
  readonly at: number;
  readonly label?: string;
  readonly dashed?: boolean;
}

/** A light grey background over a range of x, behind the data. It does not affect the range of either axis. */
export interface ShadeLayer {
  readonly kind: 'shade';
  /** Inclusive. On an axis of periods or categories, `from === to` shades that one period. */
  readonly from: number;
  readonly to: number;
  /** Shown in the legend, once however many layers share it. */
  readonly name?: string;
}

export type DataLayer = LineLayer | PointsLayer | BarsLayer | BandLayer;
export type Layer = DataLayer | RuleLayer | ShadeLayer;

export interface Chart {
  /** See `Table.id`. */
  readonly id: string;
  /** States the finding where there is one. */
  readonly title: string;
  /** The variable and its unit. */
  readonly subtitle?: string;
  readonly note?: string;
  /** The share of the page's width; neighbours of one size share a row. Default `full`. */
  readonly size?: 'full' | 'half' | 'third';
  readonly x: Axis;
  readonly y: Axis;
  /** Later layers are drawn over earlier ones. */
  readonly layers: readonly Layer[];
}
