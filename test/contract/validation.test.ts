import { expect, test } from 'vitest';
import { z } from 'zod';
import { validate } from '../../src-main/contract/validation.ts';

test.for([
  [z.array(z.int()), 'Give a list of values.'],
  [z.strictObject({}), 'Give named settings.'],
  [z.union([z.number(), z.boolean()]), 'Give a number or true or false.'],
] as const)('the remedy for a value of the wrong type names the expected type (%#)', ([horizons, remedy]) => {
  const failure = expect.objectContaining({ message: 'The value "4-1" is not valid for "horizons".', remedy });
  expect(() => validate(z.strictObject({ horizons }), { horizons: '4-1' })).toThrow(failure);
});
