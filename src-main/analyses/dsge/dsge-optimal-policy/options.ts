import { z } from 'zod';
import { advanced, choice, distinct, option } from '../../../contract/options.ts';
import { variablesOption } from '../variables-and-shocks.ts';

const ruleParameter = z.strictObject({
  name: option(z.string().min(1), 'Parameter', 'A coefficient of the policy rule.'),
  lower: option(z.number().optional(), 'Lower bound', 'Default: none.'),
  upper: option(z.number().optional(), 'Upper bound', 'Default: none.'),
});

export const policyOptions = z.strictObject({
  objective: option(
    z.string().min(1).max(10_000).optional(),
    'Objective',
    "The loss or utility of one period, such as pi^2 + 0.25*x^2. Default: the file's planner_objective, or else its optim_weights.",
  ),
  discount: option(
    z.number().gt(0).max(1).optional(),
    'Discount factor',
    "Default: the file's planner_discount, or else its parameter beta, or else 1.",
  ),
  ruleEquations: option(
    distinct(z.string().min(1)).min(1).optional(),
    'Policy equations',
    'The name tags or numbers of the equations that the planner replaces. Default: those that use the coefficients to optimise, or else those with "rule" or "Taylor" in their name.',
  ),
  ruleParameters: option(
    z.array(ruleParameter).max(20).optional(),
    'Coefficients to optimise',
    "The coefficients of the optimal simple rule. Default: the file's osr_params and osr_params_bounds.",
  ),
  variables: variablesOption,
  periods: option(
    z.int().min(1).max(400).default(20),
    'Periods',
    'The length of each impulse response, counting the period of the shock.',
  ),
  goal: option(
    choice({ auto: 'From the objective', minimise: 'Minimise', maximise: 'Maximise' }).default('auto'),
    'Goal',
    'By default a convex quadratic objective is minimised, and any other is maximised.',
    advanced,
  ),
});

export type PolicyOptions = z.infer<typeof policyOptions>;
