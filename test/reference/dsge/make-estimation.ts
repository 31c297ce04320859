/** Writes estimation.json with Dynare 5.3 on Octave 7.3: `node test/reference/dsge/make-estimation.ts`. */
import { writeFileSync } from 'node:fs';
import { kernelCall, runDynare } from './dynare.ts';
import { diffuseCases, rowsInLevels, withoutPriors } from './estimation-cases.ts';

const likelihood = `options_.riccati_tol = 0; options_.qz_criterium = 1 + 1e-6;
  out.logLikelihood = ${kernelCall} - priordens(start, bayestopt_.pshape, bayestopt_.p6, bayestopt_.p7, bayestopt_.p3, bayestopt_.p4);`;

const maximum = `out.estimates = oo_.mle_mode; out.standardErrors = oo_.mle_std_at_mode;
  out.logLikelihood = oo_.posterior.optimization.log_density;`;

const diffuse = Object.entries(diffuseCases).map(([name, { text, gaps }]) => [
  name,
  runDynare(text, likelihood, rowsInLevels(gaps)).logLikelihood,
]);
const results = { diffuse: Object.fromEntries(diffuse), maximum: runDynare(withoutPriors, maximum, rowsInLevels()) };
writeFileSync(new URL('./estimation.json', import.meta.url), JSON.stringify(results));
