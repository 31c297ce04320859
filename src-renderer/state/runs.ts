/** What the user can do to a run. Each action shows its own failure. */
import { downloadZip } from 'client-zip';
import type { RoundStatus } from '../../src-main/contract/round-operations.ts';
import { call } from '../bridge.ts';
import { app } from './app.svelte.ts';
import { saveFile } from './files.ts';
import { navigation } from './navigation.svelte.ts';
import { notices } from './notices.svelte.ts';
import { createRemoteValue, type Remote } from './remote.svelte.ts';

export async function cancelRun(id: number): Promise<void> {
  await notices.attempt(() => call('run.cancel', { id }));
}

export async function resumeRun(id: number): Promise<void> {
  await notices.attempt(() => call('run.resume', { id }), 'Resuming…');
}

/** What is out of date, read again whenever the project changes. Call it during component initialisation. */
export function watchRoundStatus(isEnabled = (): boolean => true): Remote<RoundStatus | undefined> {
  return createRemoteValue(async () => (app.project && isEnabled() ? call('round.status', {}) : undefined));
}

/** With no `runs`, all that is out of date. */
export async function updateRuns(runs?: number[]): Promise<void> {
  navigation.show({ screen: 'round' });
  await notices.attempt(() => call('round.update', { runs }));
}

export function showComparison(left: number, right: number): void {
  navigation.show({ screen: 'compare', left, right });
}

export async function exportScript(): Promise<void> {
  await notices.attempt(async () => {
    const files = await call('export.script', {});
    const zip = downloadZip(files.map(({ name, bytes }) => ({ name, input: bytes })));
    saveFile(
      { name: `${app.project?.name} script.zip`, bytes: new Uint8Array(await zip.arrayBuffer()) },
      'application/zip',
    );
  }, 'Writing the script…');
}

/** With no `runs`, every finished run of the project that has no update. */
export async function exportPdf(runs?: number[], { isOnePage = false } = {}): Promise<void> {
  const report = await notices.attempt(() => call('report.pdf', { runs, isOnePage }), 'Typesetting the PDF…');
  if (report) saveFile(report, 'application/pdf');
}
