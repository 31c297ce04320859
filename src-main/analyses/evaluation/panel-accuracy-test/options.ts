import { z } from 'zod';
import {
  advanced,
  anyColumnName,
  choice,
  datasetReference,
  distinct,
  numericColumnName,
  option,
  period,
} from '../../../contract/options.ts';
import { inferenceOption } from '../../../models/inference-option.ts';
import { lossOption } from '../pairwise-options.ts';

const label = z.string().min(1);
const cluster = z.strictObject({
  name: option(label, 'Name', 'Its name in the results.'),
  units: option(distinct(label).min(1), 'Units', 'The units in it.'),
});

export const panelAccuracyOptions = z.strictObject({
  unit: option(
    anyColumnName.default('unit'),
    'Unit',
    'The column that names the country or other unit of each row. Not needed if the series are named UNIT_COLUMN.',
  ),
  date: option(anyColumnName.default('date'), 'Date', 'The column that holds the period forecast.'),
  actual: option(numericColumnName.optional(), 'Outturn', 'The column of outturns.'),
  forecasts: option(
    distinct(label).length(2).optional(),
    'Forecasts',
    'The benchmark, then its rival: columns, or values of the forecaster column. "random-walk" is an earlier outturn.',
  ),
  lossDifference: option(
    numericColumnName.optional(),
    'Loss difference',
    "A column of the benchmark's loss less the rival's, in place of the outturn and the forecasts.",
    advanced,
  ),
  forecaster: option(
    anyColumnName.optional(),
    'Forecaster',
    'If each forecast has a row of its own: the column that tells them apart.',
    advanced,
  ),
  value: option(
    numericColumnName.optional(),
    'Value',
    'If each forecast has a row of its own: the column that holds it.',
    advanced,
  ),
  where: option(
    z.record(anyColumnName, z.union([z.string(), z.number()])).default({}),
    'Only rows where',
    'For each column, the value that a row must have.',
  ),
  exclude: option(
    distinct(label).default([]),
    'Units left out',
    'For example, countries with hyperinflation.',
    advanced,
  ),
  from: option(period.optional(), 'First date', 'Default: the first in the table.'),
  to: option(period.optional(), 'Last date', 'Default: the last in the table.'),
  balance: option(
    choice({
      refuse: 'Refuse',
      'drop-units': 'Drop the units with gaps',
      'drop-dates': 'Drop the dates with gaps',
    }).default('refuse'),
    'If there are gaps',
    'The tests need every unit at every date.',
  ),
  horizon: option(
    z.int().min(1).max(1000).default(1),
    'Horizon',
    'Periods from the last known outturn to the one forecast.',
  ),
  loss: lossOption,
  cluster: option(
    anyColumnName.optional(),
    'Cluster',
    "A column that gives each unit's cluster. Choose clusters before seeing the losses.",
  ),
  clusters: option(
    z.array(cluster).default([]),
    'Clusters by name',
    'In place of a column. Units that are not named form the cluster "Others".',
    advanced,
  ),
  alternative: option(
    choice({
      'two-sided': 'Either is better',
      rival: 'The rival is better',
      benchmark: 'The benchmark is better',
    }).default('two-sided'),
    'Alternative',
    'The alternative hypothesis in the tests of a single mean.',
    advanced,
  ),
  inference: inferenceOption,
  bandwidth: option(
    z.int().min(1).optional(),
    'Bandwidth in time',
    'For the asymptotic tests: the number of Bartlett lags plus 1. Default: the horizon, or more if autocorrelation is found.',
    advanced,
  ),
  factors: option(z.int().min(0).optional(), 'Factors', "Default: by Bai and Ng's criterion.", advanced),
  distances: option(
    datasetReference.optional(),
    'Distances',
    'A square table: a column of unit names, and a column for each unit.',
    advanced,
  ),
  distanceBandwidth: option(
    z.number().positive().optional(),
    'Bandwidth in distance',
    'Units this far apart count as unrelated.',
    advanced,
  ),
  subsets: option(
    z.int().min(1).max(10_000).default(1),
    'Partial samples',
    'With more than 1, random subsets are tried too, and the smallest statistic is kept.',
    advanced,
  ),
});

export type PanelAccuracyOptions = z.infer<typeof panelAccuracyOptions>;
