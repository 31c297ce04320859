import { listActiveWarnings } from '../../../contract/conditional-warnings.ts';
import type { Warning } from '../../../contract/result.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { chooseOrder, findFirstOrderCause } from '../../../econometrics/dsge/perturbation/solve.ts';
import { isUnitRoot } from '../../../econometrics/dsge/solution/blanchard-kahn.ts';
import type { Root } from '../../../numerics/state-space/rational-expectations.ts';
import { formatList } from '../../../presentation/text.ts';

export function listSolutionWarnings(
  model: Model,
  filled: readonly string[],
  roots: readonly Root[],
  requestedOrder: number | undefined,
): Warning[] {
  const { simulation, compiled, ignoredStatements: passedOver } = model;
  const order = chooseOrder(model, requestedOrder);
  const isOrderLowered =
    requestedOrder === undefined && compiled.firstNonlinear !== undefined && order < simulation.order;
  return listActiveWarnings(
    [
      filled.length > 0,
      'values-from-priors',
      `The file assigns no value to ${formatList(filled, 6)}: their initial values or prior means in estimated_params are used.`,
    ],
    [
      simulation.followsEstimation,
      'not-estimated',
      "stoch_simul follows estimation, where Dynare would use the estimates. These results are for the file's own values.",
    ],
    [
      isOrderLowered,
      order === 1 ? 'first-order-only' : 'order-lowered',
      `The file asks for order ${simulation.order}, but the model is solved at order ${order}, since ${findFirstOrderCause(model) ?? 'that is the highest available'}.`,
    ],
    [
      !simulation.location && passedOver.some(({ what }) => what === 'extended_path'),
      'not-simulated',
      "The file's extended_path is not run. These results are for the first-order solution at its last steady state.",
    ],
    [
      roots.some(isUnitRoot),
      'unit-root',
      'The model has a unit root: some responses never die out, and the steady state shown may be one of many.',
    ],
  );
}
