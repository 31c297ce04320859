/** The Newey–West lag and bootstrap block options of the robust tests. */
import { z } from 'zod';
import type { Blocks, BlockScheme } from '../../econometrics/regression/bootstrap.ts';
import { createInvalidOptionError } from '../option-errors.ts';
import { advanced, choice, option } from '../../contract/options.ts';

export function createNeweyWestLagsOption(help: string): z.ZodOptional<z.ZodInt> {
  return option(z.int().min(0).optional(), 'Newey–West lags', help, advanced);
}

/** @throws {AnalysisError} If the lags are too few to span the dependence, or too many for the forecasts. */
export function resolveNeweyWestLags(
  options: { readonly lags?: number },
  { count, lags: defaultValue, minLags }: { readonly count: number; readonly lags: number; readonly minLags: number },
): number {
  const lags = options.lags ?? defaultValue;
  if (lags >= minLags && lags <= count - 2) return lags;
  const message = `Option "lags" is ${lags}, but the Newey–West variance requires ${minLags} to ${count - 2} lags for this horizon and sample size.`;
  throw createInvalidOptionError('lags', message, 'Give a number in that range.');
}

export const blockOptions = {
  blocks: option(
    choice({ circular: 'Circular', moving: 'Moving', stationary: 'Stationary' }).default('circular'),
    'Blocks',
    'Circular blocks may wrap round the end of the sample, moving ones may not, and stationary ones have random lengths.',
    advanced,
  ),
  blockLength: option(
    z.int().min(1).optional(),
    'Block length',
    'Default, where blocks are needed: the cube root of the rows resampled, and at least the horizon.',
    advanced,
  ),
};

/** @throws {AnalysisError} If the blocks are too short to keep the dependence, or too long to give different samples. */
export function resolveBootstrapBlocks(
  options: { readonly blocks: BlockScheme; readonly blockLength?: number },
  {
    count,
    length: defaultValue,
    shortest,
  }: { readonly count: number; readonly length: number; readonly shortest: number },
): Blocks {
  const [length, longest] = [options.blockLength ?? defaultValue, Math.floor(count / 2)];
  if (length >= shortest && length <= longest) return { scheme: options.blocks, length };
  const message = `Option "blockLength" is ${length}, but it must be from ${shortest} to ${longest} for this horizon and sample size.`;
  throw createInvalidOptionError('blockLength', message, 'Remove "blockLength" to use the default.');
}

export function formatBootstrapBlocks({ scheme, length }: Blocks): string {
  return length === 1 ? 'independent rows' : `${scheme} blocks of ${length}`;
}
