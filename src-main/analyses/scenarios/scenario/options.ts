import { z } from 'zod';
import {
  advanced,
  choice,
  datasetReference,
  distinct,
  numericColumnName,
  option,
  period,
  preparationOptions,
} from '../../../contract/options.ts';
import { scenarioMeasureTitles } from '../../../contract/scenario-operations.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { createMeasuresOption, forecastSetupOptions } from '../../forecasting/setup.ts';

const maxHorizon = 120;

const series = option(numericColumnName, 'Series', "One of the targets, or of the model's other series.");
const measure = option(
  choice(scenarioMeasureTitles).default('transformed'),
  'Unit',
  'As modelled ("transformed") is the series after its transformation. The other units are met exactly too.',
);
const createPath = (element: z.ZodNumber): z.ZodArray<z.ZodNullable<z.ZodNumber>> =>
  z.array(element.nullable()).max(1000);

const conditionSchema = z
  .strictObject({
    series,
    measure,
    start: option(
      period.optional(),
      'Start',
      'The period, or calendar year, of the first value. It keeps the values on their dates in the next round. Default: the first that is forecast.',
    ),
    values: option(
      createPath(z.number()).default([]),
      'Values',
      'One for each period, or for each year of a calendar-year unit. null leaves a period free.',
    ),
    sd: option(
      z.union([z.number().min(0), createPath(z.number().min(0))]).optional(),
      'Standard deviation',
      'Treats the values as means with this standard deviation. Give one number for all periods, or one for each.',
    ),
    lower: option(createPath(z.number()).default([]), 'Lower bounds', 'For periods with a range instead of a value.'),
    upper: option(createPath(z.number()).default([]), 'Upper bounds', 'For periods with a range instead of a value.'),
  })
  .meta({ title: 'Condition' });

const judgementMeasure = option(choice(scenarioMeasureTitles).optional(), 'Unit', "Default: that of the series' fans.");
const judgementPeriod = option(
  period,
  'Period',
  'A period such as 2026Q1, a year, or a range such as 2026Q1..2026Q3. It applies to each period in it.',
);
const attribution = {
  author: option(z.string().trim().min(1, 'Name the author').max(200), 'Author', 'Who made the judgement.'),
  reason: option(z.string().trim().min(1, 'Give the reason').max(2000), 'Reason', 'What the model does not know.'),
};

const judgementSchema = z.discriminatedUnion('type', [
  option(
    z.strictObject({
      type: z.literal('add-factor'),
      series,
      measure: judgementMeasure,
      period: judgementPeriod,
      value: option(z.number(), 'Amount', 'Added to the forecast, in the chosen unit: percentage points for growth.'),
      ...attribution,
      spillover: option(
        z.boolean().default(true),
        'Let the model respond',
        'Other series and later periods move as the model implies. Otherwise only this series moves.',
      ),
    }),
    'Add-factor',
    'Shifts the forecast by an amount, while the conditions still hold.',
  ),
  option(
    z.strictObject({
      type: z.literal('tilt'),
      series,
      measure: judgementMeasure,
      period: judgementPeriod,
      mean: option(z.number().optional(), 'Mean', 'Default: unchanged.'),
      sd: option(z.number().positive().optional(), 'Standard deviation', 'The square root of the chosen variance.'),
      skewness: option(z.number().optional(), 'Skewness', 'Negative for downside risks; −0.5 is clearly visible.'),
      ...attribution,
    }),
    'Tilt',
    'Reweights the paths as little as possible, so that the fan has a chosen mean, standard deviation or skewness.',
  ),
]);

const scenarioName = z.string().trim().min(1).max(60);
const scenarioFields = {
  conditions: option(
    z.array(conditionSchema).max(500).default([]),
    'Conditions',
    'Paths, means with standard deviations, or ranges, for any series in any unit.',
  ),
  shocks: option(
    distinct(z.string().min(1)).min(1).optional(),
    'Shocks',
    "The shocks that may move to meet the conditions: a DSGE model's own, or a VAR's Cholesky shocks, which have the series' names. Default: all.",
  ),
  announced: option(
    z.boolean().optional(),
    'Announced',
    "A DSGE model's agents know the conditions from the first period, as under forward guidance. It requires one shock for each conditioned series. Otherwise each value is a surprise.",
  ),
  judgements: option(
    z.array(judgementSchema).max(200).default([]),
    'Judgements',
    'Add-factors and tilts, each with its author and reason. They are applied after the conditions, and shown separately.',
  ),
};
const mainScenarioFields = {
  name: option(scenarioName.default('Scenario'), 'Name of the scenario', 'Its name in tables and charts.', advanced),
  ...scenarioFields,
};

export const singleScenarioOptions = z.strictObject(mainScenarioFields);

export const targetLinesOption = option(
  z.record(numericColumnName, z.number()).default({}),
  'Target lines',
  'For each series, a value to draw across its fans, such as an inflation target, in the unit of the fans.',
);

export const scenarioOptions = z.strictObject({
  targets: option(
    forecastSetupOptions.targets,
    'Targets',
    "The series of interest. The model's other series are forecast too, and come after them in the order of the shocks.",
  ),
  model: option(
    forecastSetupOptions.models.element.prefault({ type: 'bvar' }),
    'Model',
    'Any model with linear dynamics. An autoregression or a VAR is always iterated.',
  ),
  horizon: option(
    z.int().min(1).max(maxHorizon).default(12),
    'Forecast horizon',
    'How many periods are forecast after the last that has every target.',
  ),
  ...mainScenarioFields,
  scenarios: option(
    z
      .array(
        z
          .strictObject({ name: option(scenarioName, 'Name', 'Its name in tables and charts.'), ...scenarioFields })
          .meta({ title: 'Scenario' }),
      )
      .max(12)
      .default([]),
    'Further scenarios',
    'Each has its own conditions, shocks and judgements, and shares the model and the nowcast.',
  ),
  nowcast: option(
    datasetReference.optional(),
    'Nowcast',
    "A nowcast run's output. Its mean and standard deviation are a condition on the first unpublished period of every scenario.",
  ),
  targetLines: targetLinesOption,
  labels: option(
    z.record(numericColumnName, z.string().trim().min(1).max(120)).default({}),
    'Long names',
    'For each series, its name in the briefing and the charts. Default: its description in the dataset.',
    advanced,
  ),
  otherModels: option(
    z.array(forecastSetupOptions.models.element).max(4).default([]),
    'Other models',
    "Models with linear dynamics whose forecasts of the targets are drawn on the round's fans, without conditions.",
    advanced,
  ),
  previous: option(
    datasetReference.optional(),
    'Previous round',
    "An earlier scenario run's output, as run:ID/round. Default: the run that this one updates, if any.",
    advanced,
  ),
  measures: createMeasuresOption(
    'For each series, the unit of its fans and tables. Default: growth if it trends, else its level.',
  ),
  ...volatilityOptions,
  ...preparationOptions,
});

export type ScenarioOptions = z.infer<typeof scenarioOptions>;
export type SingleScenarioOptions = z.infer<typeof singleScenarioOptions>;
export type ConditionOptions = z.infer<typeof conditionSchema>;
export type JudgementOptions = z.infer<typeof judgementSchema>;
