/** What `dsge-solve` reports for a file with `ramsey_model`, `ramsey_policy`, `discretionary_policy` or `osr`. */
import type { Table, Warning } from '../../../contract/result.ts';
import type { Calibration } from '../../../econometrics/dsge/model/calibration.ts';
import type { Model } from '../../../econometrics/dsge/model/model.ts';
import { solveFileRule, type OptimalRule } from '../../../econometrics/dsge/optimal-policy/simple-rule.ts';
import { compileWelfare } from '../../../econometrics/dsge/optimal-policy/welfare.ts';
import { formatNumber } from '../../../presentation/numbers.ts';
import type { OutputSection } from '../../definition.ts';
import {
  buildRuleTable,
  buildWelfareTable,
  getRuleValues,
  getWelfareValues,
  listRuleWarnings,
} from '../policy-tables.ts';

export interface FilePolicy {
  /** A sentence for the summary, after a space; empty for a file without optimal policy. */
  readonly summary: string;
  readonly values: Readonly<Record<string, unknown>>;
  readonly section: OutputSection;
  readonly warnings: readonly Warning[];
}

const formatLoss = (loss: number): string => formatNumber(Number.isFinite(loss) ? loss : null);

/** @param simulatedRule The result of `osr`, if `calibration` already has its coefficients. */
export function evaluateFilePolicy(model: Model, calibration: Calibration, simulatedRule?: OptimalRule): FilePolicy {
  const { planner } = model.compiled;
  const rule = simulatedRule ?? solveFileRule(model);
  const welfare = planner && compileWelfare(model, planner)(calibration).welfare;
  const label = planner?.regime === 'discretion' ? 'Discretion' : 'Commitment';
  const tables: Table[] = [
    ...(welfare ? [buildWelfareTable([{ label, welfare }], welfare.isLoss)] : []),
    ...(rule
      ? [buildRuleTable(model, rule, 'the sum of first-order variances with the weights of optim_weights')]
      : []),
  ];
  const ruleSummary = rule
    ? ` The optimal simple rule has a loss of ${formatLoss(rule.loss)}, against ${formatLoss(rule.initialLoss)} for the file's coefficients.`
    : '';
  return {
    summary: (planner ? ` Policy is optimal under ${planner.regime}.` : '') + ruleSummary,
    values: {
      ...(welfare && { welfare: getWelfareValues(welfare) }),
      ...(rule && { optimalRule: { parameters: getRuleValues(model, rule), loss: rule.loss } }),
    },
    section: {
      title: 'Optimal policy',
      text:
        rule &&
        `All other results are for ${simulatedRule ? 'the optimal coefficients' : 'the coefficients at the earlier stoch_simul'}.`,
      items: tables,
    },
    warnings: listRuleWarnings(model, rule),
  };
}
