import type { OptionSchema } from '../contract/catalogue.ts';

export interface OptionHelp {
  /** For example `window.length`, or `models[ar].lags` for an option of one type of model. */
  readonly path: string;
  /** As the form shows it. */
  readonly label: string;
  readonly kind: string;
  /** `required`, `optional`, or the default as JSON. */
  readonly fallback: string;
  readonly description: string;
  readonly schema: OptionSchema;
}

const pickerLabels = {
  'numeric-column': 'column',
  'any-column': 'column',
  formula: 'column or formula',
  period: 'period',
  dataset: 'dataset',
  model: 'model',
  'model-variable': 'model variable',
  'model-shock': 'shock',
  forecast: 'model or column',
};

function formatBounds({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: OptionSchema): string {
  const isFiniteBound = (bound?: number): bound is number =>
    bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  const bounds = [
    isFiniteBound(minimum) && `≥ ${minimum}`,
    isFiniteBound(exclusiveMinimum) && `> ${exclusiveMinimum}`,
    isFiniteBound(maximum) && `≤ ${maximum}`,
    isFiniteBound(exclusiveMaximum) && `< ${exclusiveMaximum}`,
  ].filter(Boolean);
  return bounds.length > 0 ? ` ${bounds.join(', ')}` : '';
}

function formatOptionType(schema: OptionSchema): string {
  if (schema.picker) return pickerLabels[schema.picker];
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' or ');
  const branches = schema.anyOf ?? schema.oneOf;
  if (branches) return [...new Set(branches.map(formatOptionType))].join(' or ');
  if (schema.items) return `list of ${formatOptionType(schema.items)}`;
  if (typeof schema.additionalProperties === 'object') {
    return `{ ${formatOptionType(schema.propertyNames ?? { type: 'string' })}: ${formatOptionType(schema.additionalProperties)} }`;
  }
  return `${schema.type === 'string' ? 'text' : (schema.type ?? 'value')}${formatBounds(schema)}`;
}

function listNestedOptions(schema: OptionSchema, path: string): OptionHelp[] {
  if (schema.items) return listNestedOptions(schema.items, schema.items.oneOf ? path : `${path}[]`);
  if (typeof schema.additionalProperties === 'object')
    return listNestedOptions(schema.additionalProperties, `${path}.NAME`);
  const branches = schema.oneOf ?? schema.anyOf;
  if (!branches) return listOptionHelp(schema, `${path}.`);
  return branches.flatMap((branch) => {
    const type = branch.properties?.type?.const;
    if (type === undefined) return listNestedOptions(branch, path);
    const head = {
      path: `${path}[${String(type)}]`,
      label: branch.title ?? '',
      kind: `{ "type": "${String(type)}" }`,
      fallback: '',
      schema: branch,
    };
    return [{ ...head, description: branch.description ?? '' }, ...listNestedOptions(branch, head.path)];
  });
}

/** Every option of an analysis, those inside others included, for the command line's help and the reference page. */
export function listOptionHelp(schema: OptionSchema, prefix = ''): OptionHelp[] {
  return Object.entries(schema.properties ?? {})
    .filter(([, option]) => option.const === undefined)
    .flatMap(([name, option]) => {
      const presence = schema.required?.includes(name) ? 'required' : 'optional';
      const fallback = option.default === undefined ? presence : JSON.stringify(option.default);
      const entry = {
        path: prefix + name,
        label: option.title ?? '',
        kind: formatOptionType(option),
        fallback,
        description: option.description ?? '',
        schema: option,
      };
      return [entry, ...listNestedOptions(option, entry.path)];
    });
}
