import type { ModelNames, ModelSymbol } from '../../src-main/contract/model-operations.ts';
import type { Choice } from '../components/choices.ts';

export type ModelChoices = Readonly<Record<'variables' | 'shocks', readonly Choice[]>>;

/** A model's variables, the observed ones first, and its shocks. */
export function buildModelChoices({ variables, shocks, observed }: ModelNames): ModelChoices {
  const toChoices = (symbols: readonly ModelSymbol[], kind?: string): Choice[] =>
    symbols.map(({ name, longName }) => ({ value: name, detail: [longName, kind].filter(Boolean).join(' · ') }));
  const isObserved = ({ name }: ModelSymbol): boolean => observed.includes(name);
  const hidden = variables.filter((variable) => !isObserved(variable));
  return {
    variables: [...toChoices(variables.filter(isObserved), 'observed'), ...toChoices(hidden)],
    shocks: toChoices(shocks),
  };
}
