/** Arithmetic on whole series, which keeps track of how far each looks ahead. */
import type { Frequency } from '../../contract/periods.ts';
import type { Operator } from './syntax.ts';

export interface Series {
  /** NaN is missing. */
  readonly values: Float64Array;
  /** The largest lead, in periods, on which a value depends. A positive lead means look-ahead. */
  readonly maxLead: number;
}

/** The time axis of one evaluation. */
export interface Calculation {
  readonly frequency: Frequency;
  readonly periods: Int32Array;
  /** Called for each undefined result, such as the logarithm of zero. Returns the substitute value. */
  onUndefinedResult(operation: string): number;
}

export function createConstantSeries({ periods }: Calculation, value: number): Series {
  return { values: new Float64Array(periods.length).fill(value), maxLead: -Infinity };
}

export function getMaxLead(...operands: readonly Series[]): number {
  return Math.max(...operands.map(({ maxLead }) => maxLead));
}

/** Period by period, and missing where an operand is. */
export function applyPointwise(
  calculation: Calculation,
  operation: string,
  compute: (x: number, y: number) => number,
  left: Series,
  right: Series = left,
): Series {
  const values = left.values.map((x, row) => {
    const y = right.values[row];
    if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
    const result = compute(x, y);
    return Number.isFinite(result) ? result : calculation.onUndefinedResult(operation);
  });
  return { values, maxLead: getMaxLead(left, right) };
}

const operators: Readonly<Record<Operator, readonly [string, (x: number, y: number) => number | boolean]>> = {
  or: ['or', (x, y) => x !== 0 || y !== 0],
  and: ['and', (x, y) => x !== 0 && y !== 0],
  '=': ['a comparison', (x, y) => x === y],
  '<>': ['a comparison', (x, y) => x !== y],
  '<': ['a comparison', (x, y) => x < y],
  '<=': ['a comparison', (x, y) => x <= y],
  '>': ['a comparison', (x, y) => x > y],
  '>=': ['a comparison', (x, y) => x >= y],
  '+': ['a sum', (x, y) => x + y],
  '-': ['a difference', (x, y) => x - y],
  '*': ['a product', (x, y) => x * y],
  '/': ['a division', (x, y) => x / y],
  '^': ['a power', (x, y) => x ** y],
};

/** True is 1 and false is 0. */
export function applyOperator(calculation: Calculation, operator: Operator, left: Series, right: Series): Series {
  const [operation, compute] = operators[operator];
  return applyPointwise(calculation, operation, (x, y) => Number(compute(x, y)), left, right);
}

/** Each row takes the value `offset` rows on: −1 is the first lag. */
export function shiftSeries({ values, maxLead }: Series, offset: number): Series {
  return { values: values.map((_, row) => values[row + offset] ?? NaN), maxLead: maxLead + offset };
}

/** A statistic of the `length` rows that end at each row; missing unless all of them are observed. */
export function computeMovingStatistic(
  { values, maxLead }: Series,
  length: number,
  statistic: (window: Float64Array) => number,
): Series {
  const computeWindow = (end: number): number => (end < length ? NaN : statistic(values.subarray(end - length, end)));
  return { values: values.map((_, row) => computeWindow(row + 1)), maxLead };
}
