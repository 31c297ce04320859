import type { Command } from 'commander';
import { describeAnalysisById, listAnalyses } from '../../application/batch.ts';
import { buildCallArguments } from '../../presentation/calls.ts';
import { formatCommandHint } from '../../presentation/command-line.ts';
import { listOptionHelp } from '../../presentation/option-help.ts';
import { wrapText } from '../../presentation/plain-text.ts';
import { printColumns, printJson } from './output.ts';

async function printAnalysisDescription(id: string, { json }: { json?: boolean }): Promise<void> {
  const analysis = await describeAnalysisById(id);
  const example = buildCallArguments(id, analysis.presets[0]);
  if (json) return printJson({ ...analysis, example });
  const options = listOptionHelp(analysis.options).map(({ path, kind, fallback, description }) => {
    const state = ['', 'required', 'optional'].includes(fallback) ? fallback : `default ${fallback}`;
    return `  ${path}: ${kind}${state && ` (${state})`}\n${wrapText(description, '      ')}`;
  });
  const presets = analysis.presets.map(
    (preset) => `  ${preset.id}\n${wrapText(`${preset.title}. ${preset.description}`, '      ')}`,
  );
  console.log(
    [
      `${analysis.title}\n\n${wrapText(analysis.help)}`,
      `Data: ${analysis.needs.data}. Model file: ${analysis.needs.model}.`,
      `Options (--options takes them as a JSON object):\n${options.join('\n')}`,
      `Presets (--preset):\n${presets.join('\n')}`,
      `Example:\n  ${formatCommandHint(example, process.platform)}`,
    ].join('\n\n'),
  );
}

export function addCatalogueCommands(program: Command): void {
  program
    .command('list')
    .description('list the analyses')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const analyses = (await listAnalyses()).map(({ id, title, group }) => ({ id, title, group }));
      if (json) printJson(analyses);
      else printColumns(analyses.map(({ id, title, group }) => [id, group, title]));
    });

  program
    .command('describe <analysis>')
    .description("show an analysis's options, presets and an example")
    .option('--json', 'print JSON, with the options as JSON Schema')
    .action(printAnalysisDescription);
}
