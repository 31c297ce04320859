/** The groups of the analysis reference, in order: `data`, and the directories of econometrics/. */
export const groupTitles = {
  forecasting: 'Forecast and compare models',
  nowcasting: 'Nowcast',
  scenarios: 'Scenarios and judgement',
  structural: 'Structural shocks',
  evaluation: 'Test who won',
  factors: 'Summarise a large panel',
  dsge: 'DSGE models',
  revisions: 'Data revisions',
  quantile: 'Quantiles and shortfall',
  risk: 'Tail risk',
  regression: 'Regression and unit roots',
  'time-series': 'Trends, seasons and ARIMA',
  data: 'Look at data',
} as const;
export type Group = keyof typeof groupTitles;

/** The groups whose analyses are quick enough for their results to follow the form. */
export const liveGroups: readonly Group[] = ['regression', 'time-series'];

/** What an option names, so that a form can offer the right choices. A forecast is a competition's model, or a column.
 * A formula is a column, or an expression in the formula language. */
export type Picker =
  | 'numeric-column'
  | 'any-column'
  | 'formula'
  | 'period'
  | 'dataset'
  | 'model'
  | 'model-variable'
  | 'model-shock'
  | 'forecast';

/** The part of JSON Schema that option declarations produce, with our own annotations. */
export interface OptionSchema {
  readonly type?: 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean';
  readonly title?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly (string | number)[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly items?: OptionSchema;
  readonly properties?: Readonly<Record<string, OptionSchema>>;
  readonly required?: readonly string[];
  readonly propertyNames?: OptionSchema;
  readonly additionalProperties?: OptionSchema | boolean;
  readonly anyOf?: readonly OptionSchema[];
  readonly oneOf?: readonly OptionSchema[];
  readonly picker?: Picker;
  /** Display labels for the members of `enum`. */
  readonly labels?: Readonly<Record<string, string>>;
  /** Collapsed in the form by default. */
  readonly advanced?: boolean;
}

/** The inputs and options of a run. Datasets and models are named as in the project, or as `example:NAME`. */
export interface Call {
  /** Several datasets are joined by date. */
  readonly data?: readonly string[];
  readonly model?: string;
  readonly options: Readonly<Record<string, unknown>>;
}

/** A ready-made call on the bundled examples. */
export interface Preset extends Call {
  readonly id: string;
  readonly title: string;
  readonly description: string;
}

export type Need = 'required' | 'optional' | 'none';

/** An analysis's declaration, as plain data. */
export interface AnalysisDescription {
  readonly id: string;
  readonly title: string;
  readonly group: Group;
  readonly help: string;
  readonly references: readonly string[];
  readonly needs: { readonly data: Need; readonly model: Need };
  readonly options: OptionSchema;
  /** The first is the example. */
  readonly presets: readonly Preset[];
}
