/** The risk classes to report, each defined by values of the predictors. */
import type { Design } from '../../../econometrics/quantile/design.ts';
import { buildRiskClass, type RiskClass } from '../../../econometrics/risk/classes/class-risk.ts';
import { column } from '../../../numerics/linear-algebra/matrix.ts';
import { orderStatistic } from '../../../numerics/optimization/quantile-kernels.ts';
import { findColumn } from '../../../series/frame.ts';
import { createOptionError } from '../../option-errors.ts';
import { maxClassCount, type ClassOptions } from './options.ts';
import { findCategoryCode, standardisePredictorRow, type PortfolioUnits } from './portfolio.ts';

type Traits = Readonly<Record<string, string | number>>;

export interface ClassProfile extends RiskClass {
  /** The value of every predictor. */
  readonly traits: Traits;
  readonly label: string;
  /** Whether no unit has these categories, or a number lies beyond those of the units with a loss. */
  readonly outside: boolean;
}

const formatClassLabel = (traits: Traits): string =>
  Object.values(traits)
    .map((value) => (typeof value === 'number' ? Number(value.toPrecision(6)) : value))
    .join('/') || 'All units';

function listCategoryCombinations({ terms, sample, rows }: Design): Traits[] {
  const columns = terms.filter(({ categories }) => categories).map(({ name }) => findColumn(sample, name));
  const examples = new Map(Array.from(rows, (i) => [columns.map(({ values }) => values[i]).join(), i]));
  if (examples.size > maxClassCount) {
    const message = `The categorical predictors form ${examples.size} classes; the maximum is ${maxClassCount}.`;
    throw createOptionError(
      'classes',
      'too-many-classes',
      message,
      'List the classes that you want, or use fewer categories.',
    );
  }
  return [...examples.values()]
    .map((i) => Object.fromEntries(columns.map(({ name, levels = [], values }) => [name, levels[values[i]]])))
    .sort((a, b) => formatClassLabel(a).localeCompare(formatClassLabel(b), 'en', { numeric: true }));
}

function buildProfile({ design, portfolio, scalings }: PortfolioUnits, given: Traits, option: string): ClassProfile {
  const unknownName = Object.keys(given).find((name) => !design.terms.some((term) => term.name === name));
  if (unknownName !== undefined)
    throw createOptionError(
      option,
      'bad-class',
      `The option ${option} names "${unknownName}", which is not a predictor.`,
      'Describe a class by the predictors alone.',
    );
  const x = Float64Array.from(design.names, (_, j) => (j === 0 ? 1 : 0));
  const traits: Record<string, string | number> = {};
  let outside = false;
  for (const { name, columns, categories } of design.terms) {
    const isGiven = Object.hasOwn(given, name);
    if (categories) {
      const source = findColumn(design.sample, name);
      const code = isGiven ? findCategoryCode(source, given[name], option, categories) : categories[0];
      if (code !== categories[0]) x[columns[categories.indexOf(code) - 1]] = 1;
      traits[name] = source.levels?.[code] ?? code;
      continue;
    }
    const values = column(design.x, columns[0]);
    const value = isGiven ? Number(given[name]) : orderStatistic(values, 0.5);
    if (!Number.isFinite(value) || given[name] === '')
      throw createOptionError(
        option,
        'bad-class',
        `The predictor "${name}" is numeric, but ${option} gives it the non-numeric value "${given[name]}".`,
        'Give a number.',
      );
    outside ||= [1, -1].some((side) => portfolio.positive.every((unit) => side * (value - values[unit]) > 0));
    traits[name] = x[columns[0]] = value;
  }
  const riskClass = buildRiskClass(
    portfolio,
    standardisePredictorRow(x, scalings),
    scalings.map((each) => each.column),
  );
  return { ...riskClass, traits, label: formatClassLabel(traits), outside: outside || riskClass.units.length === 0 };
}

export function buildClassProfiles(options: ClassOptions, units: PortfolioUnits): ClassProfile[] {
  return (options.classes ?? listCategoryCombinations(units.design)).map((traits, i) =>
    buildProfile(units, traits, `classes.${i}`),
  );
}
