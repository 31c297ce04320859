import type { Column, Frame } from '../../../contract/data.ts';
import { formatCount } from '../../../presentation/text.ts';
import { createInvalidOptionError, createOptionError } from '../../option-errors.ts';
import { findCompleteRows, type RegressionRows } from '../sample.ts';
import { evaluateTerms } from '../terms.ts';
import type { RegressionOptions } from './options.ts';

export interface Specification {
  readonly name: string;
  readonly response: Column;
  /** Without the intercept. */
  readonly regressors: readonly Column[];
  readonly endogenous: readonly Column[];
  readonly instruments: readonly Column[];
  readonly sample: RegressionRows;
}

export interface RegressionInputs {
  readonly options: RegressionOptions;
  /** The main one first. */
  readonly specifications: readonly Specification[];
  readonly transformNote: string;
}

/** Two copies of the design of this size take 2 GB. */
const maxDesignSize = 125e6;

function validateSpecification(specification: Specification, prefix: string, hasIntercept: boolean): void {
  const { response, regressors, endogenous, instruments, sample } = specification;
  if (regressors.length === 0 && !hasIntercept)
    throw createInvalidOptionError(
      `${prefix}predictors`,
      'The regression has neither a predictor nor an intercept.',
      'Add a predictor.',
    );
  if (regressors.some(({ name }) => name === response.name))
    throw createInvalidOptionError(
      `${prefix}predictors`,
      `The response "${response.name}" is also a predictor.`,
      'Remove it from the predictors, or give it a lag.',
    );
  if (instruments.length < endogenous.length || (instruments.length > 0 && endogenous.length === 0)) {
    throw createOptionError(
      `${prefix}instruments`,
      'not-identified',
      `The regression has ${formatCount(endogenous.length, 'endogenous predictor')} and ${formatCount(instruments.length, 'instrument')}.`,
      'Name the endogenous predictors, and at least as many instruments.',
    );
  }
  if (sample.rows.length * (regressors.length + instruments.length) > maxDesignSize) {
    const message = `${sample.rows.length} rows × ${regressors.length + instruments.length} terms exceed the limit of ${maxDesignSize} values.`;
    throw createOptionError(`${prefix}predictors`, 'too-large', message, 'Use fewer predictors or a shorter sample.');
  }
}

export function prepareRegression(options: RegressionOptions, data: Frame): RegressionInputs {
  const requested = [{ ...options, name: undefined }, ...options.alternatives].map((each, i) => ({
    ...each,
    name: each.name ?? `(${i + 1})`,
    response: each.response ?? options.response,
    prefix: i === 0 ? '' : `alternatives.${i - 1}.`,
  }));
  const requests = requested.flatMap((each) =>
    (['response', 'predictors', 'endogenous', 'instruments'] as const).flatMap((field) =>
      [each[field]].flat().map((text) => ({ text, option: each.prefix + field })),
    ),
  );
  const { periods, listColumns, transformNote } = evaluateTerms(data, requests, options);
  const findRows = (texts: readonly string[]): RegressionRows =>
    findCompleteRows({ frequency: data.frequency, periods, columns: listColumns(texts) }, options.exclude);
  const commonRows = options.commonSample ? findRows(requests.map(({ text }) => text)) : undefined;
  const specifications = requested.map(({ name, prefix, response, predictors, endogenous, instruments }) => {
    const responses = listColumns([response]);
    if (responses.length !== 1)
      throw createInvalidOptionError(
        `${prefix}response`,
        `The response "${response}" is ${responses.length} columns.`,
        'Choose one numeric series or formula.',
      );
    const specification = {
      name,
      response: responses[0],
      regressors: listColumns([...predictors, ...endogenous]),
      endogenous: listColumns(endogenous),
      instruments: listColumns(instruments),
      sample: commonRows ?? findRows([response, ...predictors, ...endogenous, ...instruments]),
    };
    validateSpecification(specification, prefix, options.intercept);
    return specification;
  });
  return { options, specifications, transformNote };
}
