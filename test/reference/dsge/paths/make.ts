/** Writes dynare.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/paths/make.ts [CASE…]`. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathCases } from './cases.ts';
import { runDynarePaths } from './dynare.ts';

const file = new URL('./dynare.json', import.meta.url);
const requested = process.argv.slice(2);
const models = Object.entries(pathCases).filter(([name]) => requested.length === 0 || requested.includes(name));
const earlier = requested.length > 0 && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
const round = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(11)) : value);
writeFileSync(file, JSON.stringify({ ...earlier, ...runDynarePaths(Object.fromEntries(models)) }, round));
