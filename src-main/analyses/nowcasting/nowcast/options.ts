import { z } from 'zod';
import { advanced, choice, numericColumnName, option, preparationOptions } from '../../../contract/options.ts';
import type { ModelOptions } from '../../../models/definition.ts';
import { nowcastModels } from '../../../models/nowcasting/index.ts';
import { getModelType } from '../../../models/registry.ts';
import { publicationLagsOption } from '../../pseudo-real-time.ts';

interface CombinationOptions {
  readonly type: 'combination';
  readonly models: readonly ModelOptions[];
}

const [firstSchema, ...otherSchemas] = nowcastModels.map(({ options }) => options);
const memberOptions = z.discriminatedUnion('type', [firstSchema, ...otherSchemas]) as z.ZodType<ModelOptions>;

const combinationOptions = option(
  z.strictObject({
    type: z.literal('combination'),
    models: option(
      z
        .array(memberOptions)
        .min(2)
        .max(20)
        .prefault(nowcastModels.map((model) => ({ type: getModelType(model) }))),
      'Models',
      'Default: one of each type.',
    ),
  }),
  'Combination',
  'The average of several nowcasts, and of their news.',
);

const modelOptions = z.discriminatedUnion('type', [firstSchema, ...otherSchemas, combinationOptions]) as z.ZodType<
  ModelOptions | CombinationOptions
>;

const { from, to, transforms } = preparationOptions;
const day = z.string().trim().min(1).optional();

export const nowcastOptions = z.strictObject({
  target: option(numericColumnName, 'Target', 'The quarterly series to nowcast, after its transformation.'),
  model: option(
    modelOptions.prefault({ type: 'dfm' }),
    'Model',
    'Default: a dynamic factor model of every monthly series.',
  ),
  asOf: option(
    day,
    'As of',
    'A day, such as 2016-12-23: only what had been published by then is used. Default: the newest data.',
    advanced,
  ),
  previousAsOf: option(
    day,
    'News since',
    'The day of the previous nowcast. Default: the last earlier day on which the data changed.',
    advanced,
  ),
  explain: option(
    choice({ path: 'News and path', news: 'News', none: 'Nowcast only' }).default('path'),
    'Explanation',
    'The news since the previous nowcast and the path through the quarter each require one more estimation.',
    advanced,
  ),
  from: from.meta({ ...from.meta(), ...advanced }),
  to: to.meta({ ...to.meta(), ...advanced }),
  transforms,
  publicationLags: publicationLagsOption,
});

export type NowcastOptions = z.infer<typeof nowcastOptions>;
