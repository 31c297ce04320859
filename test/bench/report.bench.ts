import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { extractText } from 'unpdf';
import { renderCompositionPdf, composeFullResults } from '../../src-main/application/reports/operations.ts';
import { Project } from '../../src-main/project/project.ts';
import { getPreset, runAnalysis } from '../support/analysis.ts';
import type { Benchmark } from './harness.ts';
import { watchCommand } from './processes.ts';

/** Their examples, each whole and none twice, fill a little over 40 pages. */
const analyses = [
  'competition',
  'dsge-estimate',
  'gdfm',
  'dsge-history',
  'dsge-responses',
  'density-evaluation',
  'forecast',
  'growth-at-risk',
  'risk-backtest',
];

export default (async () => {
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-'));
  const [path, pdf] = [join(directory, 'report.hindcast'), join(directory, 'report.pdf')];
  const project = Project.open(path, { create: true });
  for (const analysis of analyses) {
    const { outputs, ...result } = await runAnalysis(analysis, getPreset(analysis));
    project.runs.finish(
      project.runs.create({ analysis, name: result.title, call: { options: {} }, seed: 1 }, []),
      result,
      outputs,
    );
  }
  const { seconds } = await watchCommand(['report', '--project', path, '--pdf', pdf]);
  const { totalPages } = await extractText(new Uint8Array(readFileSync(pdf)));

  const composition = composeFullResults(project);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await renderCompositionPdf(project, composition);
  const start = performance.now();
  await renderCompositionPdf(project, {
    ...composition,
    items: [{ kind: 'commentary', text: 'An edit.' }, ...composition.items],
  });
  const again = (performance.now() - start) / 1000;
  delay.disable();
  project.close();
  rmSync(directory, { recursive: true });
  return [
    { name: 'A report of nine whole results', unit: 'pages', actual: totalPages, target: { min: 40 } },
    { name: 'Its PDF, from the start of the command', unit: 's', actual: seconds, target: { max: 10 } },
    { name: 'Typesetting it again after an edit', unit: 's', actual: again },
    {
      name: 'The longest that the application cannot answer meanwhile',
      unit: 'ms',
      actual: delay.max / 1e6,
      target: { max: 100 },
    },
  ];
}) satisfies Benchmark;
