/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/perturbation/make.ts [MODEL…]`. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { models } from './cases.ts';
import { runDynareModels } from './outputs.ts';

const path = new URL('./dynare.json', import.meta.url);
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(models);
const earlier = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
const results = runDynareModels(Object.fromEntries(names.map((name) => [name, models[name]])));
writeFileSync(path, JSON.stringify({ ...earlier, ...results }));
