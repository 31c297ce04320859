import { createContext, type Component } from 'svelte';
import type { OptionSchema, Picker } from '../../src-main/contract/catalogue.ts';
import type { Choice } from '../components/choices.ts';
import { app } from '../state/app.svelte.ts';
import { listDatasetChoices, type DataOutline } from '../state/inputs.ts';
import type { ModelChoices } from './model-names.ts';
import type { ControlKind } from './schema.ts';

/** The data and model from which a form's pickers choose, and the option that failed validation. */
export interface FormScope {
  readonly data: readonly DataOutline[];
  readonly model?: ModelChoices;
  /** The path of the option that failed validation. */
  readonly errorPath?: string;
}

/** What every control takes. */
export interface ControlProps {
  schema: OptionSchema;
  /** Undefined while the option is left to its default. */
  value: unknown;
  onchange: (value: unknown) => void;
  /** The option's path, as in `Failure.place.option`: `models.2.lags`. */
  path: string;
  scope: FormScope;
  label: string;
  /** Whether it must have a value. */
  required?: boolean;
  /** For the element that the label points to. */
  id?: string;
  describedBy?: string;
}

export type ControlRegistry = Readonly<Record<ControlKind, Component<ControlProps>>>;

/** Container controls render nested controls, so importing the registry would create an import cycle. */
export const [getControlRegistry, setControlRegistry] = createContext<ControlRegistry>();

/** Whether the validation error is in the option at `path` or in a nested option. */
export function hasOptionError({ errorPath }: FormScope, path: string): boolean {
  return errorPath === path || Boolean(errorPath?.startsWith(`${path}.`));
}

/** The ARIA attributes that link an input to its label, help text and validation state. */
export function getInputAttributes({ id, label, describedBy, scope, path }: ControlProps): Record<string, unknown> {
  return { id, 'aria-label': label, 'aria-describedby': describedBy, 'aria-invalid': hasOptionError(scope, path) };
}

export function listPickerChoices(picker: Picker | undefined, { data, model }: FormScope): Choice[] {
  if (picker === 'dataset') return listDatasetChoices();
  if (picker === 'model') return app.project?.models.map(({ name }) => ({ value: name })) ?? [];
  if (picker === 'model-variable') return [...(model?.variables ?? [])];
  if (picker === 'model-shock') return [...(model?.shocks ?? [])];
  if (picker === 'forecast')
    return [...data.flatMap(({ models = [] }) => models), ...listPickerChoices('numeric-column', { data })];
  if (picker === 'formula') return listPickerChoices('any-column', { data });
  if (picker !== 'numeric-column' && picker !== 'any-column') return [];
  const columns = data.flatMap(({ columns: all, categorical }) =>
    all.filter(({ name }) => picker === 'any-column' || !categorical.includes(name)),
  );
  return [...new Map(columns.map(({ name, description }) => [name, { value: name, detail: description }])).values()];
}
