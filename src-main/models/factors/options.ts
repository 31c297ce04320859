/** Options that the factor analyses and the factor models share. */
import { z } from 'zod';
import { advanced, choice, distinct, numericColumnName, option } from '../../contract/options.ts';

export const criterionTitles = {
  ic1: 'Bai–Ng IC1',
  ic2: 'Bai–Ng IC2',
  ic3: 'Bai–Ng IC3',
  abc: 'Alessi–Barigozzi–Capasso',
} as const;
export type StaticCriterion = keyof typeof criterionTitles;

export const factorNumber = z.int().min(1).max(50);

export const panelOptions = {
  series: option(distinct(numericColumnName).min(2).optional(), 'Series', 'The panel. Default: every numeric column.'),
  outliers: option(
    choice({ keep: 'Keep them', replace: 'Replace them by their common component' }).default('keep'),
    'Outliers',
    "What to do with values far from their series' median.",
  ),
  outlierRanges: option(
    z.number().min(1).default(10),
    'Outlier distance',
    'How many interquartile ranges from the median make a value an outlier. FRED-MD uses 10.',
    advanced,
  ),
  leastCoverage: option(
    z.number().min(0.1).max(1).default(0.5),
    'Least coverage',
    'A series observed in less than this share of the periods is left out. 1 gives a balanced panel.',
    advanced,
  ),
};
export type PanelOptions = z.output<z.ZodObject<typeof panelOptions>>;

export const maxFactors = option(
  factorNumber.optional(),
  'Most factors',
  'The largest number of static factors that a criterion tries. Default: 10, or fewer in a small panel.',
  advanced,
);

export const spectrumOptions = {
  maxDynamicFactors: option(
    factorNumber.optional(),
    'Most dynamic factors',
    'The largest number that Hallin–Liška tries. Default: 8, or fewer in a small panel.',
    advanced,
  ),
  bandwidth: option(
    z.int().min(2).max(200).optional(),
    'Lag window',
    "M, the longest lag in the spectrum's Bartlett window. Default: the square root of the number of periods.",
    advanced,
  ),
};
export type SpectrumOptions = z.output<z.ZodObject<typeof spectrumOptions>>;

export const dynamicFactors = option(
  z.union([factorNumber, choice({ 'hallin-liska': 'Hallin–Liška' })]).default('hallin-liska'),
  'Dynamic factors',
  'q, the number of common shocks, or the criterion that counts them.',
);
