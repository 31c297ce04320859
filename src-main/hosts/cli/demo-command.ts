import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { writeUserFile } from '../../application/batch.ts';
import { renderProjectPdf } from '../../application/reports/operations.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { formatDuration } from '../../presentation/numbers.ts';
import { formatResultAsText } from '../../presentation/plain-text.ts';
import { findPreset, createWorkersOption } from './run-commands.ts';
import { withRuns } from './run-session.ts';

/** An earlier demo's files may have been edited, so they are never overwritten. */
function findFreeStem(directory: string): string {
  for (let copy = 1; ; copy++) {
    const stem = join(directory, copy === 1 ? 'demo' : `demo-${copy}`);
    if (!existsSync(`${stem}.hindcast`) && !existsSync(`${stem}.pdf`)) return stem;
  }
}

async function runDemo({ out, workers }: { out: string; workers?: number }): Promise<void> {
  const stem = findFreeStem(out);
  const [project, pdf] = [`${stem}.hindcast`, `${stem}.pdf`];
  await withRuns({ project, workers, create: true }, async (workspace, finish) => {
    const runPreset = async (analysis: string, tableId: string): Promise<number> => {
      const { title, description, data, model, options } = await findPreset(analysis, 'demo');
      console.error(`${title}. ${description}`);
      const { id, result } = await finish(
        workspace.start({ analysis, name: title, data: data?.slice(), model, options }),
      );
      console.log(
        formatResultAsText({ ...result, tables: result.tables.filter((table) => table.id.split('/')[0] === tableId) }),
      );
      return id;
    };
    const runs = [await runPreset('forecast', 'outlook'), await runPreset('competition', 'rmse')];
    writeUserFile(pdf, await renderProjectPdf(workspace.project, runs));
  });
  console.log(`\nReport:  ${pdf}\nProject: ${project}`);
  console.error(
    `Done in ${formatDuration(performance.now() / 1000)}. To look at it: ${formatCommandHint(['open', project], process.platform)}`,
  );
}

export function addDemoCommand(program: Command): void {
  program
    .command('demo')
    .description('run the main job on the bundled data, and write a project and its PDF')
    .option('--out <folder>', 'where to write them', 'hindcast-demo')
    .addOption(createWorkersOption())
    .action(runDemo);
}
