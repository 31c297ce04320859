import { z } from 'zod';
import {
  advanced,
  choice,
  distinct,
  numericColumnName,
  option,
  period,
  preparationOptions,
} from '../../../contract/options.ts';
import { varModelOptions } from '../../../models/var/estimation.ts';
import { volatilityOptions } from '../../../models/volatility.ts';
import { responseOptions } from '../series.ts';

const draws = option(
  z.int().min(100).max(1_000_000).default(1000),
  'Draws',
  'The number of bootstrap samples or posterior draws. With restrictions, the number of accepted draws.',
  advanced,
);
const shockName = z.string().trim().min(1).max(60);
const shock = option(shockName.optional(), 'Shock', 'The name of the restricted shock. Default: the option name.');

const responseRestriction = z.strictObject({
  series: option(numericColumnName, 'Series', 'The series whose response is restricted.'),
  sign: option(
    choice({ positive: 'Positive', negative: 'Negative', zero: 'Zero' }),
    'Sign',
    'The sign of the response.',
  ),
  periods: option(
    z.int().min(1).max(400).default(1),
    'Periods',
    'The number of consecutive periods that are restricted.',
  ),
  shock,
  start: option(
    z.union([z.int().min(0).max(400), choice({ 'long-run': 'The long run' })]).default(0),
    'First horizon',
    '0 is the period of the shock. "long-run" restricts the sum of the responses over all periods.',
    advanced,
  ),
});

const narrativeRestriction = z.strictObject({
  period: option(period, 'Period', 'A period such as 1979Q4, or a range such as 1979Q4..1980Q1.'),
  kind: option(
    choice({
      positive: 'The shock was positive',
      negative: 'The shock was negative',
      largest: 'It contributed more than any other shock',
      overwhelming: 'It contributed more than all others together',
    }),
    'Restriction',
    'What is known of the shock in that period. Contributions are to the unexpected change in a series, in absolute value.',
  ),
  series: option(numericColumnName.optional(), 'Series', 'For a contribution: the series whose change is explained.'),
  shock,
});

function createScheme<const Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  [title, description]: [string, string],
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type>; draws: typeof draws } & Shape, z.core.$strict> {
  return option(z.strictObject({ type: z.literal(type), ...shape, draws }), title, description) as never;
}

const shocks = option(
  distinct(numericColumnName).default([]),
  'Shocks',
  'The shocks to report, each named after its series. Default: all.',
);

const identification = z.discriminatedUnion('type', [
  createScheme('cholesky', ['Cholesky', 'A shock has no effect on impact on the series listed before its own.'], {
    shocks,
  }),
  createScheme(
    'generalised',
    ['Generalised', 'A surprise in one series, with the surprises in the others that usually accompany it.'],
    { shocks },
  ),
  createScheme(
    'long-run',
    ['Long-run', 'A shock has no cumulated effect in the long run on the series listed before its own.'],
    { shocks },
  ),
  createScheme(
    'sign',
    [
      'Sign, zero and narrative restrictions',
      'One or several shocks, each identified by what is known of its effects.',
    ],
    {
      name: option(shockName.default('shock'), 'Name', 'The name of the shock, for restrictions that name none.'),
      restrictions: option(
        z.array(responseRestriction).max(500).default([]),
        'Restrictions on responses',
        'Each restricts the response of one series, as it is modelled and before any cumulation.',
      ),
      narrative: option(
        z.array(narrativeRestriction).max(100).default([]),
        'Narrative restrictions',
        'Each restricts a shock in a historical episode.',
      ),
    },
  ),
  createScheme(
    'instrument',
    ['External instrument', 'One shock, identified by a series that is correlated with that shock and with no other.'],
    {
      instrument: option(numericColumnName, 'Instrument', 'It may cover only part of the sample.'),
      series: option(
        numericColumnName,
        'Instrumented series',
        'The shock takes its name, and raises it by 1 on impact.',
      ),
    },
  ),
]);

export const impulseResponseOptions = z.strictObject({
  model: option(
    varModelOptions,
    'Model',
    'A VAR or a Bayesian VAR. List every series, in order, in its option "series".',
  ),
  identification: option(identification.prefault({ type: 'cholesky' }), 'Identification', 'What defines the shocks.'),
  ...responseOptions,
  ...volatilityOptions,
  ...preparationOptions,
});

export type ImpulseResponseOptions = z.infer<typeof impulseResponseOptions>;
export type SignOptions = Extract<ImpulseResponseOptions['identification'], { type: 'sign' }>;
