/** Between numbers, categories and dummies. */
import type { Column, Frame } from '../contract/data.ts';
import { AnalysisError } from '../contract/errors.ts';
import { dropMissing } from '../numerics/statistics.ts';

const maxCategories = 1000;

function checkCategoryCount(name: string, count: number): void {
  if (count <= maxCategories) return;
  throw new AnalysisError({
    code: 'too-many-categories',
    message: `"${name}" has ${count.toLocaleString('en')} different values; the limit is ${maxCategories.toLocaleString('en')}.`,
    remedy: 'Group them first with a formula, such as large = size > 250.',
  });
}

/** Each distinct number becomes a category, in ascending order. Only the latest vintage is kept. */
export function convertToCategorical(column: Column): Column {
  if (column.levels) return column;
  const distinct = [...new Set(dropMissing(column.values))].sort((a, b) => a - b);
  checkCategoryCount(column.name, distinct.length);
  const codes = new Map(distinct.map((value, code) => [value, code]));
  const values = column.values.map((value) => codes.get(value) ?? NaN);
  return { ...column, values, levels: distinct.map(String), transform: undefined, vintages: undefined };
}

/** @throws {AnalysisError} If a category is not a number. */
export function convertToNumeric({ levels, ...column }: Column): Column {
  if (!levels) return column;
  const nonNumericLevel = levels.find((level) => !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(level));
  if (nonNumericLevel === undefined) return { ...column, values: column.values.map((code) => Number(levels[code])) };
  throw new AnalysisError({
    code: 'not-numeric',
    message: `The column "${column.name}" holds "${nonNumericLevel}", which is not a number.`,
    remedy: 'Keep it categorical and add dummies, or import the file again with that text as a missing mark.',
  });
}

/** A column `NAME_CATEGORY` for every category, missing where the category is. */
export function buildDummyColumns(column: Column): Column[] {
  const { name, values, levels = [] } = convertToCategorical(column);
  checkCategoryCount(name, levels.length);
  return levels.map((level, code) => ({
    name: `${name}_${level}`,
    description: `1 where ${name} is ${level}`,
    values: values.map((value) => (Number.isNaN(value) ? NaN : Number(value === code))),
  }));
}

/** Without the levels that no row has. A few rows of a column of names would otherwise carry a million. */
export function dropUnusedLevels(frame: Frame): Frame {
  const columns = frame.columns.map((column) => {
    const { levels, values } = column;
    if (!levels) return column;
    const used = [...new Set(values)].filter((code) => code in levels).sort((a, b) => a - b);
    const codes = new Map(used.map((code, index) => [code, index]));
    return {
      ...column,
      values: values.map((code) => codes.get(code) ?? NaN),
      levels: used.map((code) => levels[code]),
    };
  });
  return { ...frame, columns };
}
