import { reference } from '../../econometrics/quantile/reference.ts';
import { createTestFrame } from '../../support/frames.ts';

export const [a, b, c] = [0, 1, 2].map((j) => reference.x.map((row) => row[j]));
export const table = createTestFrame({ y: reference.y, a, b, c }, null);
export const variables = { response: 'y', predictors: ['a', 'b', 'c'] };
export const listValues = (byName: Record<string, number>) => Object.values(byName);
