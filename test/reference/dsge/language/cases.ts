import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const listModelsIn = (directory: string) =>
  readdirSync(directory)
    .filter((name) => name.endsWith('.mod'))
    .map((name) => join(directory, name));

export const ownModels = [
  ...listModelsIn(join(import.meta.dirname, 'models')),
  ...['rbc', 'new-keynesian'].map((name) => resolve(import.meta.dirname, `../../../../examples/models/${name}.mod`)),
];

export const estimationDirectory = join(import.meta.dirname, 'estimation');

/** Where Debian's dynare-doc puts them. */
export const examplesDirectory = '/usr/share/doc/dynare/examples';
export const hasExamples = existsSync(examplesDirectory);

/** Those that need no MATLAB program, Ramsey policy or OccBin. */
export const examples = 'agtrend bkk example1 example1_reporting example2 fs2000 fs2000_nonstationary Gali_2015 ramst'
  .split(' ')
  .map((name) => join(examplesDirectory, `${name}.mod`));

/** The file up to its first command that computes, and then a first-order solution with an exact steady state. */
export function setFirstOrder(path: string) {
  const text = readFileSync(path, 'latin1');
  const command = /^(stoch_simul|estimation|perfect_foresight_setup)\b[^;]*;/m.exec(text)!;
  const logs = /^stoch_simul.*loglinear/.test(command[0]) ? ', loglinear' : '';
  const settings = 'options_.solve_tolf = 1e-12; options_.impulse_responses.plot_threshold = 0;';
  const solve = `stoch_simul(order=1, irf=12, nograph, noprint, nomoments${logs});`;
  return `${settings}\n${text.slice(0, command.index)}\n${solve}\n`;
}
