import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import type { OptionSchema } from '../../../src-main/contract/catalogue.ts';
import { describeValue } from '../../../src-renderer/form/describe.ts';
import { buildModelChoices } from '../../../src-renderer/form/model-names.ts';
import { getNumberError, readNumber, parseNumberList, formatNumberList } from '../../../src-renderer/form/notation.ts';
import {
  findAlternativeIndex,
  listAlternatives,
  createBlankValue,
  getControlKind,
} from '../../../src-renderer/form/schema.ts';

const toOptionSchema = (type: z.ZodType) => z.toJSONSchema(type, { io: 'input' }) as OptionSchema;

test.for([
  ['1-4, 8', [1, 2, 3, 4, 8]],
  ['1 to 3; 12', [1, 2, 3, 12]],
  ['1 – 3', [1, 2, 3]],
  ['0.05 .5 −1e-2', [0.05, 0.5, -0.01]],
  ['1 -3', [1, -3]],
] as const)('"%s" is read as a list', ([text, numbers]) => {
  expect(parseNumberList(text)).toEqual(numbers);
});

test.for(['4-1', '1-4, eight', '0,05', '4,25', '4,25, 4,5', '4,250; 4,5', '5%, 5%', '1-99999999'])(
  '"%s" stays as typed',
  (text) => {
    expect(parseNumberList(text)).toBe(text);
  },
);

test.for([
  ['4,25; 4,5; 4,75', [4.25, 4.5, 4.75]],
  ['4,25;4,5', [4.25, 4.5]],
  ['−0,25 0,125 4', [-0.25, 0.125, 4]],
  ['4.25,4.5', [4.25, 4.5]],
  ['4, 25', [4, 25]],
  ['1,2,3', [1, 2, 3]],
] as const)('"%s" is read with its decimal marks', ([text, numbers]) => {
  expect(parseNumberList(text)).toEqual(numbers);
});

test('a comma is a decimal mark in one number, a separator among integers, and named when ambiguous', () => {
  expect([readNumber('0,05'), readNumber('1,5e-3'), parseNumberList('1,4', true)]).toEqual([0.05, 0.0015, [1, 4]]);
  expect(getNumberError({ type: 'number' }, '1,500')).toBe('The comma is ambiguous. Type 1500 or 1.500.');
});

test.for(['1,500', '1,2,3', '1.000,5', '0x10', 'Infinity', '1e999', '-'])('"%s" is not taken for a number', (text) => {
  expect(readNumber(text)).toBe(text);
});

test('a list of numbers reads back as it was written', () => {
  const number = fc.oneof(fc.integer({ min: -3, max: 6 }), fc.double({ min: 1e-9, max: 1e9, noNaN: true }));
  const property = fc.property(
    fc.array(number),
    (list) => void expect(parseNumberList(formatNumberList(list))).toEqual(list),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('bounds are explained', () => {
  const share = toOptionSchema(z.number().gt(0).max(1));
  expect([0, 1, 2].map((value) => getNumberError(share, value))).toEqual([
    'Give more than 0.',
    undefined,
    'Give at most 1.',
  ]);
});

test('a union finds the alternative of a value, half typed or not', () => {
  const alternatives = listAlternatives(toOptionSchema(z.union([z.int(), z.literal('bic'), z.array(z.string())])));
  expect(alternatives.map(({ title }) => title)).toEqual(['A number', 'BIC', 'A list']);
  expect([2, 'bic', ['a'], '2x', undefined].map((value) => findAlternativeIndex(alternatives, value))).toEqual([
    0, 1, 2, 0, -1,
  ]);
});

test('objects are told apart by their type, and described with their defaults', () => {
  const model = toOptionSchema(
    z.discriminatedUnion('type', [
      z.object({ type: z.literal('mean') }),
      z.object({ type: z.literal('ar'), maxLags: z.int().default(4) }).meta({ title: 'Autoregression' }),
    ]),
  );
  expect(createBlankValue(model)).toEqual({ type: 'mean' });
  expect(describeValue(model, { type: 'ar' })).toBe('Autoregression (Max lags: 4)');
});

test('a shape without a control of its own is typed as JSON', () => {
  expect(getControlKind(toOptionSchema(z.tuple([z.int(), z.string()])))).toBe('json');
});

test("a model's observed variables are offered first, and its shocks apart", () => {
  const [y, pi, e] = ['y', 'pi', 'e'].map((name) => ({ name, tex: name }));
  const names = { variables: [y, { ...pi, longName: 'Inflation' }], shocks: [e], parameters: [], observed: ['pi'] };
  expect(buildModelChoices(names)).toEqual({
    variables: [
      { value: 'pi', detail: 'Inflation · observed' },
      { value: 'y', detail: '' },
    ],
    shocks: [{ value: 'e', detail: '' }],
  });
});
