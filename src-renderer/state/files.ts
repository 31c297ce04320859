import type { NamedBytes } from '../../src-main/contract/data.ts';
import { downloadPartBytes, type Download } from '../../src-main/contract/export-operations.ts';
import { call, desktop } from '../bridge.ts';
import { notices } from './notices.svelte.ts';

/** Shows the system's file chooser. Empty if the user cancels. */
export function chooseFiles(settings: { accept?: string; multiple?: boolean }): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...settings });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

const downloadMilliseconds = 600_000;

async function confirmSaving(saving: Promise<string | null>): Promise<void> {
  const saved = await saving;
  if (saved !== null) notices.showConfirmation(`Saved ${saved}`);
}

function startBrowserDownload(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), downloadMilliseconds);
}

/** Through the system's dialog, or in a browser as a download. It shows its own failure. */
export function saveFile({ name, bytes }: NamedBytes, type: string): void {
  if (desktop) void notices.attempt(() => confirmSaving(call('app.saveFile', { name, bytes })));
  else startBrowserDownload(name, new Blob([bytes as Uint8Array<ArrayBuffer>], { type }));
}

/** As `saveFile`, for a file that the host holds. */
export async function saveDownload({ id, name, byteCount }: Download): Promise<void> {
  if (desktop) return void notices.attempt(() => confirmSaving(call('app.saveDownload', { name, download: id })));
  const parts: Blob[] = [];
  for (let start = 0; start < byteCount; start += downloadPartBytes)
    parts.push(new Blob([(await call('export.readPart', { download: id, start })) as Uint8Array<ArrayBuffer>]));
  startBrowserDownload(name, new Blob(parts, { type: 'application/octet-stream' }));
}
