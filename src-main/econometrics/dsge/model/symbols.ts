import { withContext } from '../../../contract/errors.ts';
import { checkLimit } from '../../../contract/limits.ts';
import { suggestName } from '../../../contract/suggestions.ts';
import {
  createInvalidModelError,
  type Declaration,
  type Name,
  type SourceLocation,
  type SymbolKind,
  type Trend,
} from '../language/syntax.ts';
import type { Node } from '../language/operations.ts';
import type { Graph } from './graph.ts';

export interface SymbolReference {
  readonly kind: SymbolKind;
  /** Among those of its kind, in the order of declaration. */
  readonly index: number;
}

const kindDescriptions = {
  variable: 'an endogenous variable (var)',
  shock: 'an exogenous variable (varexo)',
  parameter: 'a parameter',
  trend: 'a trend variable (trend_var)',
};

export function checkAuxiliaryCount(count: number, location: SourceLocation): void {
  const remedy = 'Use shorter leads and lags. Each period beyond the first adds an auxiliary variable.';
  withContext({ place: location }, () => checkLimit('auxiliaryVariables', count, remedy));
}

/** The symbol table of a model file. */
export class Symbols {
  readonly declared: Readonly<Record<SymbolKind, Declaration[]>> = { variable: [], shock: [], parameter: [] };
  /** The growth factor of each `trend_var`, and the deflator of each variable that has one. */
  readonly trends = new Map<string, Trend>();
  readonly deflators = new Map<string, Trend>();
  /** From `predetermined_variables`: the equations date these one period after the period in which they are decided. */
  readonly predetermined = new Set<string>();
  /** From `external_function`: each adds a call to the graph of the equations. */
  readonly externalFunctions = new Map<string, (call: Name, graph: Graph, operands: readonly Node[]) => Node>();
  readonly #byName = new Map<string, SymbolReference>();

  /** As in Dynare, a name may be declared again as the same kind. */
  declare(kind: SymbolKind, declaration: Declaration, deflator?: Trend): void {
    const { name, location } = declaration;
    const earlier = this.#byName.get(name);
    if (deflator) this.deflators.set(name, deflator);
    if (earlier?.kind === kind) return;
    this.#requireNew(declaration);
    this.#byName.set(name, { kind, index: this.declared[kind].push(declaration) - 1 });
    if (kind !== 'parameter')
      withContext({ place: location }, () =>
        checkLimit('modelVariables', this.declared[kind].length, 'Use a smaller model.'),
      );
  }

  declareTrend(declaration: Declaration, growth: Trend): void {
    this.#requireNew(declaration);
    this.trends.set(declaration.name, growth);
  }

  makePredetermined(variable: Name): void {
    this.find(variable, 'variable');
    this.predetermined.add(variable.name);
  }

  #requireNew({ name, location }: Name): void {
    const kind = this.trends.has(name) ? 'trend' : this.#byName.get(name)?.kind;
    if (kind)
      throw createInvalidModelError(
        location,
        `The symbol "${name}" is already declared as ${kindDescriptions[kind]}.`,
        'Rename one of the two.',
      );
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  /** @throws {AnalysisError} If it is not declared, or not as one of `kinds` where any are given. */
  find({ name, location }: Name, ...kinds: SymbolKind[]): SymbolReference {
    const found = this.#byName.get(name);
    if (!found)
      throw createInvalidModelError(
        location,
        `The symbol "${name}" is not declared.`,
        suggestName(name, [...this.#byName.keys()]),
      );
    if (kinds.length === 0 || kinds.includes(found.kind)) return found;
    const expected = kinds.map((kind) => kindDescriptions[kind]).join(' or ');
    const message = `The symbol "${name}" is ${kindDescriptions[found.kind]}, but ${expected} is required here.`;
    throw createInvalidModelError(location, message, 'Check the name and its declaration.');
  }
}
