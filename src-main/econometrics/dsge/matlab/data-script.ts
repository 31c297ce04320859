/** A `datafile` that is a MATLAB script. */
import type { Matrix } from '../../../numerics/linear-algebra/matrix.ts';
import { runWithBudget } from './budget.ts';
import { runLocated } from './errors.ts';
import { CompanionFiles, type CompanionSource } from './files.ts';
import { Session } from './session.ts';
import { hasKind, toMatrix } from './values.ts';

/** The numeric arrays that the script at `path` leaves in the workspace. */
export function runDataScript(path: string, source: CompanionSource): Map<string, Matrix> {
  const session = new Session(new CompanionFiles(source));
  const listArrays = (): [string, Matrix][] => {
    session.files.findProgram(path)?.run([], 0, session.base);
    return [...session.base.variables].flatMap(([name, stored]) => {
      const value = hasKind(stored, 'deferred') && !stored.isUnavailable ? stored.compute() : stored;
      // A saved dseries also has FREQ__, INIT__ and the like.
      return (typeof value === 'number' || (hasKind(value, 'array') && value.type !== 'char')) && !name.endsWith('__')
        ? [[name, toMatrix(value)]]
        : [];
    });
  };
  return new Map(runLocated({ file: path, line: 1, column: 1 }, () => runWithBudget(listArrays)));
}
