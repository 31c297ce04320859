import { z } from 'zod';
import { advanced, option } from '../../contract/options.ts';

export const drawsOption = option(
  z.int().min(10).max(100_000_000).optional(),
  'Draws',
  'The number of iterations (sweeps) in each chain, after the burn-in. Default: as many as convergence takes.',
);

export function createMaxDrawsOption(defaultValue: number): z.ZodDefault<z.ZodInt> {
  return option(
    z.int().min(10).max(100_000_000).default(defaultValue),
    'Most draws',
    'Unless the number of draws is set, each chain stops after this many sweeps, even if it has not converged.',
    advanced,
  );
}
