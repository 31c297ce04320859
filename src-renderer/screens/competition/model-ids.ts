import { asEntries } from '../../form/values.ts';

/** The name that a competition gives each model: its own, else its type, numbered if it is repeated. */
export function listModelIds(models: readonly unknown[]): string[] {
  return models.map(asEntries).map((model, index, all) => {
    if (typeof model.name === 'string') return model.name;
    const copy = all.slice(0, index + 1).filter(({ type, name }) => type === model.type && !name).length;
    return `${model.type}${copy > 1 ? ` ${copy}` : ''}`;
  });
}
