import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readModelFromPath } from '../../src-main/application/import/files.ts';
import { readModel } from '../../src-main/econometrics/dsge/model/read-model.ts';
import { examplesDirectory, hasExamples } from '../reference/dsge/language/cases.ts';
import { computeGaps, computeOutputs, runDynareModels } from '../reference/dsge/perturbation/outputs.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

const tolerance = 1e-6;

interface Example {
  readonly file: string;
  readonly order: number;
  /** Macro definitions that select a variant of the file. */
  readonly macros?: string;
}

/** Each is solved at its file's order or higher. Welfare under commitment needs order 2 in Dynare. */
const examples: Example[] = [
  { file: 'example1', order: 2 },
  { file: 'example1', order: 3 },
  { file: 'example1_reporting', order: 2 },
  { file: 'example2', order: 2 },
  { file: 'example3', order: 2 },
  { file: 'agtrend', order: 1 },
  { file: 'bkk', order: 1 },
  { file: 'fs2000', order: 2 },
  { file: 'fs2000_nonstationary', order: 2 },
  { file: 'Gali_2015', order: 1 },
  { file: 'NK_baseline', order: 1 },
  { file: 'Ramsey_Example', order: 2 },
  { file: 'Ramsey_Example', order: 2, macros: 'Efficent_steady_state=1' },
  { file: 'Ramsey_Example', order: 2, macros: 'Optimal_policy=0' },
  { file: 'Ramsey_Example', order: 1, macros: 'Optimal_policy=1' },
  { file: 'Ramsey_steady_file', order: 2 },
];

const getPath = ({ file }: Example) => join(examplesDirectory, `${file}.mod`);
const writeMacros = ({ macros }: Example) => (macros ? `@#define ${macros}\n` : '');
/** A file's first case keeps its name, by which Dynare finds NAME_steadystate.m. */
const getCaseName = (example: Example, index: number) =>
  examples.findIndex(({ file }) => file === example.file) === index ? example.file : `${example.file}_${index}`;

/** Dynare is asked for pruning and theoretical moments of all variables, and skips estimation and reports. */
function writeDynareInput(example: Example) {
  const text = readFileSync(getPath(example), 'latin1');
  const options = `order=${example.order}, pruning, irf=0${/^stoch_simul.*hp_filter=1600/m.test(text) ? ', hp_filter=1600' : ''}`;
  const solved = example.file.startsWith('Ramsey')
    ? text
        .replace(/^\s*stoch_simul[^;]*;/gm, `stoch_simul(${options});`)
        .replace(/^\s*osr\([^;]*;/m, `osr(opt_algo=9, ${options});`)
    : `${text.slice(0, text.search(/^(stoch_simul|estimation)\b/m))}\nstoch_simul(${options});`;
  // This file's steady state comes from fsolve, and would fail a check at the tolerance of `runDynareModels`.
  const settings = example.file === 'NK_baseline' ? 'options_.solve_tolf = 1e-5;\n' : '';
  return writeMacros(example) + settings + solved;
}

export default (async () => {
  if (!hasExamples) return undefined;
  const inputs = examples.map((example, i) => [getCaseName(example, i), writeDynareInput(example)]);
  const dynare = runDynareModels(Object.fromEntries(inputs), examplesDirectory);
  if (Object.keys(dynare).length === 0) return undefined;
  const rows = [];
  for (const [i, example] of examples.entries()) {
    const label = [`\`${example.file}\``, example.macros && `\`${example.macros}\``].filter(Boolean).join(' with ');
    const expected = dynare[getCaseName(example, i)];
    if (!expected) {
      rows.push([label, example.order, 'Dynare does not run it on Octave', '', '']);
      continue;
    }
    const { source } = await readModelFromPath(getPath(example));
    const model = readModel({ ...source, text: writeMacros(example) + source.text }, 'solution');
    const gaps = computeGaps(computeOutputs(model, example.order), expected);
    const largest = Math.max(...Object.values(gaps));
    if (!(largest < tolerance)) {
      process.exitCode = 1;
      console.error(label, gaps);
    }
    const compared = [
      'path',
      gaps.sd !== undefined && 'moments',
      gaps.welfare !== undefined && 'welfare',
      gaps.rule !== undefined && 'rule',
    ];
    rows.push([
      label,
      example.order,
      compared.filter(Boolean).join(', '),
      largest.toExponential(0),
      largest < tolerance ? 'yes' : '**no**',
    ]);
  }
  return `## Perturbation and optimal policy: Dynare's examples

Hindcast reads each example in Debian's \`dynare-doc\` package unchanged, and Dynare 5.3 runs it with \`pruning\`. The
comparison covers the steady state, a pruned path after 12 periods of fixed shocks, and the theoretical moments. It also
covers welfare or the optimal rule, if the file asks for them. The gap is the absolute difference, or the relative
difference for a value above 1, and must be below ${tolerance.toExponential()}.

${formatMarkdownRows(['Example', 'Order', 'Compared', 'Largest gap', 'Holds'], rows)}`;
}) satisfies Replication;
