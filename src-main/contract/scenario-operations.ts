/** The scenario screen's operations, which compute fans without saving anything. */
import { z } from 'zod';
import type { Chart } from './chart.ts';
import type { Transform } from './data.ts';
import { isCalendarYear, measureTitles, type Measure } from './measures.ts';
import type { Frequency } from './periods.ts';
import { nameSchema } from './request-fields.ts';
import type { Warning } from './result.ts';

/** The units in which a condition or a judgement can be given. */
export const scenarioMeasureTitles = { transformed: 'As modelled', ...measureTitles } as const;
export type ScenarioMeasure = keyof typeof scenarioMeasureTitles;

export function isAnnualMeasure(measure: ScenarioMeasure): boolean {
  return measure !== 'transformed' && isCalendarYear(measure);
}

/** The options of `scenario` that define one scenario. */
export const scenarioFieldNames = ['name', 'conditions', 'shocks', 'announced', 'judgements'] as const;

const entriesSchema = z.record(z.string(), z.unknown());
const measureSchema = z.enum(Object.keys(scenarioMeasureTitles) as ScenarioMeasure[]);

export const scenarioRequestSchemas = {
  /** Fits the model of a call of `scenario`, unless it is the one that was fitted last. It cancels any other fit. */
  'scenario.fit': z.strictObject({
    data: z.array(nameSchema),
    model: nameSchema.optional(),
    options: entriesSchema,
    seed: z.int().min(0).optional(),
  }),
  /** One scenario of the fitted model. Fails with `stale-fit` if another model has been fitted since. */
  'scenario.project': z.strictObject({
    fitId: z.string(),
    scenario: entriesSchema,
    targetLines: z.unknown().optional(),
    views: z.array(z.strictObject({ series: z.string(), measure: measureSchema })).max(1000),
  }),
} as const;

export interface ScenarioLayout {
  readonly fitId: string;
  readonly frequency: Frequency;
  /** The period of each horizon from 1. */
  readonly periods: readonly number[];
  readonly series: readonly {
    readonly name: string;
    readonly title: string;
    readonly transform: Transform;
    readonly headlineMeasure: Measure;
  }[];
  readonly shocks: readonly string[];
  /** Whether the model has agents who can know a path in advance. */
  readonly canAnnounce: boolean;
}

export interface ScenarioView {
  readonly series: string;
  readonly measure: ScenarioMeasure;
  readonly chart: Chart;
  /** The periods that are forecast, or the years for a calendar-year measure. */
  readonly periods: readonly number[];
  /** The scenario's mean in each of them, before any judgement. */
  readonly means: readonly number[];
  /** How many decimals a table would show. */
  readonly decimals: number;
}

export interface ScenarioProjection {
  readonly views: readonly ScenarioView[];
  /** The plausibility of the conditions and the effective sample size of any tilting, in sentences. */
  readonly diagnostics: string;
  readonly warnings: readonly Warning[];
}

export interface ScenarioResponses {
  'scenario.fit': ScenarioLayout;
  'scenario.project': ScenarioProjection;
}
