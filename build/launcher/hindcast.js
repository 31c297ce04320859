#!/usr/bin/env node
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runScript } from './runtime.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const source = join(root, 'src-main/hosts/cli/main.ts');
const bundle = join(root, 'dist/main/cli.js');

/** The bundle starts sooner and takes less memory, but a checkout must never run a stale one. */
function isBundleCurrent() {
  if (!existsSync(source)) return true;
  const built = statSync(bundle, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = readdirSync(join(root, 'src-main'), { recursive: true, withFileTypes: true });
  const paths = sources.map(({ parentPath, name }) => `${parentPath}/${name}`);
  return [join(root, 'package.json'), join(root, 'src-main'), ...paths].every((path) => statSync(path).mtimeMs < built);
}

await runScript(isBundleCurrent() ? bundle : source, process.argv.slice(2));
