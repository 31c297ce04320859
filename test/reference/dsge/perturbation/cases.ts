import { readdirSync, readFileSync } from 'node:fs';
import { writeMultiCountryModel } from './multi-country.ts';

const directory = new URL('./models/', import.meta.url);

/** The text of each model, by name. */
export const models: Record<string, string> = {
  ...Object.fromEntries(
    readdirSync(directory).map((file) => [file.replace('.mod', ''), readFileSync(new URL(file, directory), 'utf8')]),
  ),
  'two-countries': writeMultiCountryModel(2, 'stoch_simul(order=3, pruning, irf=0, nomoments);'),
  'one-country': writeMultiCountryModel(1, 'stoch_simul(order=2, pruning, irf=0);'),
};
