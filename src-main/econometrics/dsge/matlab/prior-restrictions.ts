/** `NAME_prior_restrictions.m`, whose value is added to the log prior. */
import type { Calibration } from '../model/calibration.ts';
import type { Symbols } from '../model/symbols.ts';
import type { Point } from '../model/tape.ts';
import { runWithBudget } from './budget.ts';
import { deferCovariance, getStructure, updateStructure } from './dynare-structures.ts';
import { createOperationError, isRaisedError, runLocated } from './errors.ts';
import type { ModelScript } from './model-script.ts';
import { createColumn, createStruct, toScalar } from './values.ts';
import { Workspace } from './workspace.ts';

export interface PriorRestrictions {
  readonly file: string;
  /** −∞ where the program raises an error or returns NaN. @param point The steady state at `calibration`. */
  computeLogDensity(calibration: Calibration, point: Point): number;
}

export function createPriorRestrictions(file: string, script: ModelScript, symbols: Symbols): PriorRestrictions {
  const callProgram = ({ shocks }: Calibration, { parameters, variables }: Point): number => {
    const { run, definition } = script.files.findProgram(file) ?? {};
    if (!run || !definition?.outputs.length)
      throw createOperationError(`${file} must define a function that returns a log density.`);
    const session = script.createSession();
    const steadyState = createColumn(variables.subarray(0, symbols.declared.variable.length));
    const args = [
      updateStructure(session, 'M_', [
        ['params', createColumn(parameters)],
        ['Sigma_e', deferCovariance(shocks, symbols)],
      ]),
      updateStructure(session, 'oo_', [
        ['steady_state', steadyState],
        ['dr', createStruct([['ys', steadyState]], 'oo_.dr')],
      ]),
      getStructure(session, 'options_'),
      createStruct([], 'dataset_'),
      createStruct([], 'dataset_info'),
    ];
    return toScalar(run(args.slice(0, definition.inputs.length), 1, new Workspace(session))[0] ?? NaN);
  };
  return {
    file,
    computeLogDensity(calibration, point) {
      try {
        const value = runLocated({ file, line: 1, column: 1 }, () =>
          runWithBudget(() => callProgram(calibration, point)),
        );
        return value < Infinity ? value : -Infinity;
      } catch (error) {
        if (isRaisedError(error)) return -Infinity;
        throw error;
      }
    },
  };
}
