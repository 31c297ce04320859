import { z } from 'zod';
import type { Failure } from './errors.ts';
import type { Frequency } from './periods.ts';

/** The transformations that estimate a trend or a seasonal pattern. A gap is the cycle of 100 × log. */
const filterTransformTitles = {
  'hp-cycle': 'Deviation from the Hodrick–Prescott trend',
  'hp-gap': 'Gap from the Hodrick–Prescott trend, per cent',
  'one-sided-hp-gap': 'Gap from the one-sided Hodrick–Prescott trend, per cent',
  'hamilton-gap': "Gap by Hamilton's regression filter, per cent",
  'band-pass-gap': 'Gap by the Christiano–Fitzgerald filter, per cent',
  'seasonally-adjusted': 'Seasonally adjusted level',
  'adjusted-annualised': 'Seasonally adjusted growth, per cent at an annual rate (log)',
} as const;
export type FilterTransform = keyof typeof filterTransformTitles;

export function isFilterTransform(transform: string): transform is FilterTransform {
  return Object.hasOwn(filterTransformTitles, transform);
}

/** The first seven are FRED-MD and FRED-QD's codes 1 to 7, unscaled as there; the next five are in per cent. */
export const transformTitles = {
  level: 'Level',
  diff: 'First difference',
  diff2: 'Second difference',
  log: 'Logarithm',
  dlog: 'Log difference',
  dlog2: 'Second log difference',
  'growth-change': 'Change in the growth rate',
  'log-diff': 'Growth, per cent (100 × Δlog)',
  annualised: 'Growth, per cent at an annual rate (log)',
  'year-on-year': 'Growth on a year earlier, per cent (log)',
  'percent-change': 'Change, per cent',
  'compound-annual': 'Growth, per cent at a compound annual rate',
  ...filterTransformTitles,
} as const;
export type Transform = keyof typeof transformTitles;
export const transformNames = Object.keys(transformTitles) as [Transform, ...Transform[]];
export const transformSchema = z.enum(transformNames);

/** Every published version of a series. It has a time axis of its own, so it does not depend on the frame around it. */
export interface Vintages {
  /** Of the vintages' dates: `daily` where the day of publication is known, else `monthly`, `quarterly` or `annual`. */
  readonly frequency: Frequency;
  /** Ascending. */
  readonly dates: Int32Array;
  /** The periods measured, at the frequency of the column's frame. */
  readonly periods: Int32Array;
  /** Vintage v's value for period t is at v × periods.length + t; NaN is missing. */
  readonly values: Float64Array;
}

export interface Column {
  readonly name: string;
  /** One for each period; NaN is missing. For a categorical column, indices into `levels`. */
  readonly values: Float64Array;
  readonly levels?: readonly string[];
  /** What makes the series stationary. The values themselves are untransformed. */
  readonly transform?: Transform;
  readonly description?: string;
  readonly unit?: string;
  readonly source?: string;
  /** The category under which a nowcast's news is added up: `Labor`, `Surveys`. */
  readonly group?: string;
  /** The title of the release that publishes it: `Employment Situation`. */
  readonly release?: string;
  /** Days from the end of a period to the publication of its value. It is used only if there are no vintages. */
  readonly publicationLagDays?: number;
  /** The blocks of a factor model that a specification assigns it to. */
  readonly blocks?: readonly string[];
  /** Whether a specification includes it in a nowcasting model by default. Undefined without a specification. */
  readonly isIncluded?: boolean;
  /** For a series that gets revised. `values` is then its latest vintage. */
  readonly vintages?: Vintages;
}

/** A table of columns. Periods ascend; annual, quarterly and monthly ones have no holes. */
export interface Frame {
  readonly frequency: Frequency;
  readonly periods: Int32Array;
  readonly columns: readonly Column[];
  /** On a run's output: what later analyses need to know of how it was made. Its fields are stored, so only add to them. */
  readonly record?: { readonly kind: string };
}

export interface NamedFrame {
  readonly name: string;
  readonly frame: Frame;
}

/** What was read from a file that a model names, or why it could not be read. */
export interface Companion<Content> {
  /** As the model writes it. */
  readonly name: string;
  readonly content?: Content;
  readonly failure?: Failure;
}

/** The parameter values in one of Dynare's mode files. Old ones have no names. */
export interface SavedMode {
  readonly names?: readonly string[];
  readonly values: Float64Array;
}

/** The variables of a MAT-file. A field of a struct is named `name.field`. */
export interface MatContents {
  /** In row-major order. */
  readonly arrays: readonly (readonly [
    string,
    { readonly rows: number; readonly columns: number; readonly data: Float64Array },
  ])[];
  readonly texts: readonly (readonly [string, readonly string[]])[];
  /** The variables of any other class. */
  readonly skipped: readonly string[];
}

/** A Dynare model file, with the files that it refers to under the names that it uses for them. */
export interface ModelSource {
  readonly name: string;
  readonly text: string;
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** The text of those that it includes. */
  readonly includes?: Readonly<Record<string, string>>;
  /** Those that its first `estimation` names, if they were found. */
  readonly datafile?: Companion<Frame> & { readonly selection: string };
  readonly modeFile?: Companion<SavedMode>;
  /** The MAT-files that its MATLAB code may load, by their keys in `files`. */
  readonly matFiles?: Readonly<Record<string, Companion<MatContents>>>;
}

/** A file as the user gave it. */
export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}
