import { z } from 'zod';
import {
  advanced,
  anyColumnName,
  choice,
  distinct,
  numericColumnName,
  option,
  preparationOptions,
} from '../../contract/options.ts';

/** The options that say which columns `buildDesign` takes. */
export const variableOptions = {
  response: option(numericColumnName, 'Response', 'The variable to explain.'),
  predictors: option(
    distinct(anyColumnName),
    'Predictors',
    'An intercept is added. A text column becomes a dummy for each of its categories but the first.',
  ),
};

/** The remaining options of `buildDesign`. They go last in a form. */
export const designSampleOptions = {
  categorical: option(
    distinct(anyColumnName).default([]),
    'Treat as categories',
    'Predictors whose numbers are codes, such as a region or a rating.',
    advanced,
  ),
  missing: option(
    choice({ drop: 'Leave the row out', refuse: 'Stop' }).default('drop'),
    'Missing values',
    'What to do with a row that lacks a variable. Rows left out are counted in the result.',
    advanced,
  ),
  ...preparationOptions,
};

/** A probability strictly between 0 and 1. */
export const quantileLevel = z.number().gt(0).lt(1);

export const confidenceOption = option(
  z.number().min(0.5).max(0.999).default(0.95),
  'Confidence',
  'The coverage of intervals and bands.',
  advanced,
);

export const tailOption = option(
  choice({ lower: 'Lowest outcomes', upper: 'Highest outcomes' }).default('lower'),
  'Tail',
  'Which end of the response is the bad one. Shares are counted from that end.',
);

export const pathLengthOption = option(
  z.int().min(5).max(1000).default(100),
  'Penalties tried',
  'The number of values of λ along the path.',
  advanced,
);
