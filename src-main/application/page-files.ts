import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { contentSecurityPolicy } from '../contract/operations.ts';
import { getInstalledPath } from './installation.ts';

const contentTypes: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

export const securityHeaders = {
  'content-security-policy': contentSecurityPolicy,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cache-control': 'no-store',
} as const;

export interface PageFile {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly headers: Readonly<Record<string, string>>;
}

/**
 * A file of the built page, as both window hosts serve it; undefined if there is none.
 * @param path From the URL, still encoded, without its leading slash. Only plain names can match.
 */
export async function readPageFile(path: string): Promise<PageFile | undefined> {
  const name = path === '' ? 'index.html' : path;
  const type = contentTypes[extname(name)];
  if (!type || !/^(assets\/)?\w[\w.-]*$/.test(name)) return undefined;
  const bytes = await readFile(getInstalledPath('dist/page', name)).catch(() => undefined);
  return bytes && { bytes, headers: { ...securityHeaders, 'content-type': type } };
}
