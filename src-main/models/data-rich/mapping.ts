/** The options that map series to a model's variables, and their checks. */
import { z } from 'zod';
import type { Frame } from '../../contract/data.ts';
import { AnalysisError } from '../../contract/errors.ts';
import { advanced, modelVariableName, numericColumnName, option } from '../../contract/options.ts';
import { suggestName } from '../../contract/suggestions.ts';
import {
  createDataRichSpecification,
  minObservationCount,
  type DataRichSpecification,
} from '../../econometrics/dsge/data-rich/specification.ts';
import { rejectLikelihoodExtensions } from '../../econometrics/dsge/model/likelihood-extensions.ts';
import { getObservedNames, type Model } from '../../econometrics/dsge/model/model.ts';
import { fromRows, type Matrix } from '../../numerics/linear-algebra/matrix.ts';
import { dropMissing } from '../../numerics/statistics.ts';
import { formatCount } from '../../presentation/text.ts';
import { findColumn, requireVariation, formatFrameSpan } from '../../series/frame.ts';
import { resolveObservedColumns, createDsgeSample } from '../dsge/sample.ts';
import { requireEstimatedParameters, requireSymbolIndex } from '../dsge/symbols.ts';

export const indicatorOptions = {
  core: option(
    z.record(modelVariableName, z.array(numericColumnName)).default({}),
    'Core indicators',
    "For a variable of the model, the series that measure it. An observed variable's own column comes before them. The first has a loading of 1, so it must be in the model's units; the others may be in any.",
  ),
  nonCore: option(
    z.array(numericColumnName).default([]),
    'Non-core indicators',
    "Series that do not measure any single variable, and load freely on the model's states.",
  ),
  loadOn: option(
    z.array(modelVariableName).min(1).optional(),
    'Non-core indicators load on',
    'Default: every variable that has a lag or a core indicator.',
    advanced,
  ),
};

type IndicatorMapping = z.infer<z.ZodObject<typeof indicatorOptions>> & {
  readonly observables: Record<string, string>;
};

function checkIndicators({ indicators }: DataRichSpecification, available: readonly string[]): void {
  const usedNames = new Set<string>();
  for (const { name, concept } of indicators) {
    const place = { option: concept === undefined ? 'nonCore' : 'core' };
    if (!available.includes(name)) {
      const message = `The data have no numeric column "${name}".`;
      throw new AnalysisError({ code: 'no-such-column', message, remedy: suggestName(name, available), place });
    }
    if (usedNames.has(name)) {
      const message = `The series "${name}" is listed more than once among the observed, core and nonCore indicators.`;
      const remedy = 'List it once. A series that measures several variables is a non-core indicator.';
      throw new AnalysisError({ code: 'indicator-repeated', message, remedy, place });
    }
    usedNames.add(name);
  }
}

/** An observed variable without a column of its own is anchored by its first core indicator. */
export function readIndicatorMapping(
  model: Model,
  mapping: IndicatorMapping,
  available: readonly string[],
): DataRichSpecification {
  rejectLikelihoodExtensions(model.estimation, 'a data-rich model');
  requireEstimatedParameters(model);
  const listed = new Map(Object.entries(mapping.core).filter(([, names]) => names.length > 0));
  const varobs = getObservedNames(model);
  const substitutes = [...listed].filter(([name]) => varobs.includes(name) && !available.includes(name));
  const observables = {
    ...Object.fromEntries(substitutes.map(([name, [first]]) => [name, first])),
    ...mapping.observables,
  };
  const anchors = resolveObservedColumns(model, observables, available);
  const core = [...new Set([...varobs, ...listed.keys()])].map((name, i) => ({
    concept: requireSymbolIndex(model, 'variable', name, 'core'),
    names: [...anchors.slice(i, i + 1), ...(listed.get(name) ?? []).filter((column) => column !== anchors[i])],
  }));
  const factors = mapping.loadOn?.map((name) => requireSymbolIndex(model, 'variable', name, 'loadOn'));
  const design = createDataRichSpecification(model, core, mapping.nonCore, factors && [...new Set(factors)]);
  checkIndicators(design, available);
  return design;
}

export const listIndicatorNames = ({ indicators }: DataRichSpecification): string[] =>
  indicators.map(({ name }) => name);

/** The columns that the plain model reads. */
export const listObservedAnchors = (design: DataRichSpecification): string[] =>
  listIndicatorNames(design).slice(0, design.model.observed.length);

/**
 * Every indicator, in the design's order. Anchors are read as the model reads its observed series, so under
 * `loglinear` they are taken in logarithms.
 * @throws {AnalysisError} If one is constant or has fewer than `minObservationCount` values.
 */
export function createIndicatorSample(design: DataRichSpecification, source: Frame): { frame: Frame; series: Matrix } {
  const names = listIndicatorNames(design);
  for (const name of names) {
    const count = dropMissing(findColumn(source, name).values).length;
    if (count < minObservationCount) {
      throw new AnalysisError({
        code: 'too-few-observations',
        message: `The indicator ${name} has ${formatCount(count, 'value')} from ${formatFrameSpan(source)}; it needs at least ${minObservationCount}.`,
        remedy: 'Leave it out, or use a sample that it covers.',
      });
    }
    requireVariation(source, name);
  }
  const anchors = createDsgeSample(design.model, source, names.slice(0, design.concepts.length)).frame.columns;
  const columns = names.map((name, i) => anchors.at(i) ?? findColumn(source, name));
  return { frame: { ...source, columns }, series: fromRows(columns.map(({ values }) => values)) };
}

/** For example `21 core and 7 non-core indicators`. */
export function formatIndicatorCounts({ indicators }: DataRichSpecification): string {
  const core = indicators.filter(({ concept }) => concept !== undefined).length;
  const others = indicators.length - core;
  return others === 0
    ? formatCount(core, 'core indicator')
    : `${core} core and ${formatCount(others, 'non-core indicator')}`;
}
