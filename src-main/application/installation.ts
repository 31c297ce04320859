import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { createChildProcessLauncher } from '../jobs/child-process-launcher.ts';
import type { Launcher } from '../jobs/messages.ts';

export type { Launcher };

const root = dirname(createRequire(import.meta.url).resolve('#root/package.json'));

/** A file that ships with Hindcast, whether this code runs from the source or from a bundle. */
export function getInstalledPath(...path: string[]): string {
  return join(root, ...path);
}

/** Workers use the same form as this process: the TypeScript source, or the bundles in dist/. */
const isRunFromSource = import.meta.filename.endsWith('.ts');
export const workerEntry = getInstalledPath(isRunFromSource ? 'src-main/jobs/worker-entry.ts' : 'dist/main/worker.js');
export const importerEntry = getInstalledPath(
  isRunFromSource ? 'src-main/application/import/importer-entry.ts' : 'dist/main/importer.js',
);
export const typesetterEntry = getInstalledPath(
  isRunFromSource ? 'src-main/report/typesetter-entry.ts' : 'dist/main/typesetter.js',
);
export const previewEntry = getInstalledPath(
  isRunFromSource ? 'src-main/application/preview-entry.ts' : 'dist/main/preview.js',
);
export const offloadEntry = getInstalledPath(
  isRunFromSource ? 'src-main/application/offload/offload-entry.ts' : 'dist/main/offload.js',
);
export const editorEntry = getInstalledPath(
  isRunFromSource ? 'src-main/application/editor/editor-entry.ts' : 'dist/main/editor.js',
);

/** Undefined when the source is run, which may have changed since the build. */
export const builtExamplePath = isRunFromSource ? undefined : getInstalledPath('dist/example.hindcast');

export const nodeLauncher: Launcher = createChildProcessLauncher(workerEntry);

/** One for each core, less one for the window on all but the smallest machines. */
export function getDefaultWorkerCount(): number {
  const cores = availableParallelism();
  return cores > 4 ? Math.min(cores - 1, 16) : cores;
}
