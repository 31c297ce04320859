import { z } from 'zod';
import { AnalysisError } from '../../../contract/errors.ts';
import { distinct, modelVariableName, option } from '../../../contract/options.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { calibrateSimulation } from '../../../econometrics/dsge/optimal-policy/simple-rule.ts';
import { computePerturbationResponses } from '../../../econometrics/dsge/perturbation/responses.ts';
import { chooseOrder, maxOrder, solvePerturbation } from '../../../econometrics/dsge/perturbation/solve.ts';
import { requireResponsesAvoidKinks } from '../../../econometrics/dsge/policy/kinks.ts';
import { defineAnalysis } from '../../definition.ts';
import { defaultVariableCount, selectReportedVariables } from '../variables-and-shocks.ts';
import { asksOnlyForPath, captureInputError, combineWithSimulation, simulateFile } from './file-simulation.ts';
import { checkSimulationSize } from './moments.ts';
import { evaluateFilePolicy } from './policy.ts';
import { buildSolutionResult, type SolutionSetup } from './result.ts';

function solveFile(model: Model, options: { periods: number; variables?: string[]; order?: number }): SolutionSetup {
  const reported = selectReportedVariables(model, options.variables);
  const { calibration, filled, rule } = calibrateSimulation(model);
  const rules = solvePerturbation(model, calibration, chooseOrder(model, options.order));
  checkSimulationSize(model, rules, reported.length);
  requireResponsesAvoidKinks(model, { count: 1, calibration: () => calibration }, options.periods);
  const responses = computePerturbationResponses(rules, options.periods);
  const policy = evaluateFilePolicy(model, calibration, rule);
  return { model, filled, reported, requestedOrder: options.order, rules, responses, policy };
}

export const dsgeSolve = defineAnalysis({
  id: 'dsge-solve',
  title: 'Solve a DSGE model',
  group: 'dsge',
  help:
    'Finds the steady state of a Dynare model, checks that it has exactly one stable solution, and gives its decision rules, ' +
    "impulse responses and moments at order 1, 2 or 3. It follows the file's first stoch_simul, and its commands for optimal policy.",
  references: [
    'Andreasen, M. M., J. Fernández-Villaverde and J. F. Rubio-Ramírez (2018). The pruned state-space system for non-linear DSGE models: theory and empirical applications. Review of Economic Studies 85, 1–49.',
    'Blanchard, O. J. and C. M. Kahn (1980). The solution of linear difference models under rational expectations. Econometrica 48, 1305–1311.',
    'Klein, P. (2000). Using the generalized Schur form to solve a multivariate linear rational expectations model. Journal of Economic Dynamics and Control 24, 1405–1423.',
  ],
  needs: { data: 'none', model: 'required' },
  options: z.strictObject({
    periods: option(
      z.int().min(1).max(1000).default(40),
      'Periods',
      'The length of each impulse response, counting the period of the shock.',
    ),
    variables: option(
      distinct(modelVariableName).min(1).optional(),
      'Variables to chart',
      `These variables also get moments and decision rules. Default: the first ${defaultVariableCount} of those listed after stoch_simul, or else of the observed ones, or else of all.`,
    ),
    order: option(
      z.int().min(1).max(maxOrder).optional(),
      'Order',
      "The order of the approximation. Orders 2 and 3 are pruned, and include the effects of risk. Default: the file's, which is 2 if stoch_simul gives none.",
    ),
  }),
  presets: [
    {
      id: 'smets-wouters',
      title: 'Impulse responses of Smets–Wouters',
      description: "Seven shocks, at the authors' posterior mode.",
      model: 'example:smets-wouters',
      options: { periods: 20 },
    },
    {
      id: 'rbc',
      title: 'A real business cycle model',
      description: 'Nonlinear equations, with a steady state in closed form.',
      model: 'example:rbc',
      options: {},
    },
    {
      id: 'rbc-third-order',
      title: 'Risk in a real business cycle model',
      description: 'At third order, with the stochastic steady state and generalised responses.',
      model: 'example:rbc',
      options: { order: 3 },
    },
    {
      id: 'new-keynesian',
      title: 'The three-equation New Keynesian model',
      description: 'Shocks to demand, costs and policy.',
      model: 'example:new-keynesian',
      options: { periods: 20 },
    },
  ],
  prepare(options, inputs) {
    const model = readModel(inputs.model(), 'solution');
    const solve = (): SolutionSetup => solveFile(model, options);
    if (!asksOnlyForPath(model)) return { model, setup: solve() };
    const [setup, simulation] = [
      captureInputError(solve),
      captureInputError(() => simulateFile(model, options.variables)),
    ];
    if (setup instanceof AnalysisError && simulation instanceof AnalysisError) throw setup;
    return { model, setup, simulation };
  },
  run: ({ model, setup, simulation }, { random }) =>
    combineWithSimulation(
      model,
      setup instanceof AnalysisError ? setup : buildSolutionResult(setup, random),
      simulation,
    ),
});
