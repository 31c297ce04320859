/**
 * Perfect-foresight and OccBin paths beside Dynare's: the examples that are installed with Dynare, and the models under
 * the directory that DSGE_MOD names, such as a checkout of Pfeifer's DSGE_mod.
 */
import { existsSync, globSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { measurePathGap, runDynarePaths } from '../reference/dsge/paths/dynare.ts';
import { runAnalysis } from '../support/analysis.ts';
import { formatMarkdownRows, type Replication } from './harness.ts';

const directories = ['/usr/share/doc/dynare/examples', process.env.DSGE_MOD ?? []].flat().filter(existsSync);
const solverCommand = /^\s*(perfect_foresight_solver|occbin_solver|simul)\b/m;
const tolerance = 1e-5;

async function compareFile(file: string, expected: Record<string, number[]> | undefined) {
  const name = `\`${basename(file, '.mod')}\``;
  try {
    const { values, warnings } = await runAnalysis('dsge-simulate', { model: file });
    const cells = [name, values.method, values.periods];
    if (!expected) return [...cells, '', 'Not compared'];
    // Any value of a variable that the equations leave free is a solution.
    const message = warnings.find(({ code }) => code === 'path-not-unique')?.message ?? '';
    const free = Object.keys(expected).filter((variable) => message.includes(`"${variable}"`));
    const determined = Object.entries(expected).filter(([variable]) => !free.includes(variable));
    const gap = measurePathGap(values.paths, Object.fromEntries(determined));
    const agreement =
      free.length > 0 ? `yes, except \`${free.join(', ')}\`, which the equations leave undetermined` : 'yes';
    if (!(gap <= tolerance)) process.exitCode = 1;
    return [...cells, gap.toExponential(1), gap <= tolerance ? agreement : '**no**'];
  } catch (error) {
    if (expected) process.exitCode = 1;
    const outcome = expected ? '**no**' : 'Not compared';
    return [name, '', '', `Refused: ${(error as Error).message}`, outcome];
  }
}

const replication: Replication = async () => {
  const texts = directories
    .flatMap((directory) => globSync(join(directory, '**/*.mod')).sort())
    .map((file) => [file, readFileSync(file, 'latin1')] as const)
    .filter(([, text]) => solverCommand.test(text));
  const dynare = texts.length > 0 ? runDynarePaths(Object.fromEntries(texts)) : undefined;
  if (!dynare) return undefined;
  const rows = [];
  for (const [file] of texts) rows.push(await compareFile(file, dynare[file]?.paths));
  return `## Perfect foresight and OccBin beside Dynare

\`dsge-simulate\` runs each file unchanged, with default options. Dynare 5.3 on Octave runs it up to its first solver
command, with tolerances of 10⁻¹⁰. The gap is the largest difference over all variables and periods, relative to the
larger of 1 and Dynare's value, and must be at most 10⁻⁵.

The first two files are Dynare's own examples. The others are from Pfeifer's DSGE_mod collection, and are run if the
environment variable \`DSGE_MOD\` names its directory. A file is not compared if Dynare produces no path when it runs only
that part of the file, on its own.

${formatMarkdownRows(['File', 'Method', 'Periods', 'Gap', 'Holds'], rows)}`;
};

export default replication;
