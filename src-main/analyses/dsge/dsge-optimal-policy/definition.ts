import { readModel } from '../../../econometrics/dsge/model/read-model.ts';
import { defineAnalysis } from '../../definition.ts';
import { findActiveShocks, selectReportedVariables } from '../variables-and-shocks.ts';
import { policyOptions } from './options.ts';
import { comparePolicies } from './policies.ts';
import { buildPolicyResult, type PolicySetup } from './result.ts';

export const dsgeOptimalPolicy = defineAnalysis({
  id: 'dsge-optimal-policy',
  title: 'Optimal policy and welfare',
  group: 'dsge',
  help:
    "Compares a DSGE model's policy rule with the best rule of its form, with discretion and with commitment " +
    '(Ramsey policy), for one loss or utility function. It reports welfare at second order, volatility and impulse ' +
    'responses.',
  references: [
    'Clarida, R., J. Galí and M. Gertler (1999). The science of monetary policy: a New Keynesian perspective. Journal of Economic Literature 37, 1661–1707.',
    'Dennis, R. (2007). Optimal policy in rational expectations models: new solution algorithms. Macroeconomic Dynamics 11, 31–55.',
  ],
  needs: { data: 'none', model: 'required' },
  options: policyOptions,
  presets: [
    {
      id: 'new-keynesian',
      title: 'Rules, discretion and commitment',
      description: 'The three-equation model, with a loss in inflation, the output gap and changes of the policy rate.',
      model: 'example:new-keynesian',
      options: {
        objective: 'pi^2 + 0.1*x^2 + 0.5*(r - r(-1))^2',
        ruleParameters: [
          { name: 'phi_pi', lower: 1, upper: 5 },
          { name: 'phi_x', lower: 0, upper: 2 },
        ],
      },
    },
  ],
  prepare(options, inputs): PolicySetup {
    const model = readModel(inputs.model(), 'solution');
    const variables = selectReportedVariables(model, options.variables);
    const comparison = comparePolicies(model, options);
    const shocks = findActiveShocks(model, [comparison.policies[0].rules.shockCovariance]);
    return { ...comparison, model, variables, shocks, periods: options.periods };
  },
  run: buildPolicyResult,
});
