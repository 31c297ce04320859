import type { z } from 'zod';
import { advanced, choice, option } from '../contract/options.ts';

/** @param help What the published procedure is, and how it fails. */
export function createInferenceOption(
  help: string,
): z.ZodDefault<z.ZodEnum<{ calibrated: 'calibrated'; published: 'published' }>> {
  return option(
    choice({ calibrated: 'With its stated size or coverage', published: 'As published' }).default('calibrated'),
    'Inference',
    help,
    advanced,
  );
}
