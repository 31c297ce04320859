// Plain JavaScript, since it has to run on the system's Node before a newer one has been found.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module, { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import envPaths from 'env-paths';

/** @returns {string | undefined} The Node 24 that npm installed beside Hindcast. */
function findBundledNode() {
  try {
    const directory = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return [join(directory, 'bin/node'), join(directory, 'bin/node.exe')].find(existsSync);
  } catch {
    return undefined;
  }
}

/**
 * better-sqlite3 crashes the process without Node-API 10. Node 22.19 is the first 22 that passes both feature tests.
 * Projects need Zstandard dictionaries, which Node 23 and 24.0 to 24.5 ignore.
 * @param {string} script
 */
function canRunScript(script) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major === 23 || (major === 24 && minor < 6)) return false;
  const hasFeatures = Number(process.versions.napi) >= 10 && typeof process.threadCpuUsage === 'function';
  return hasFeatures && major >= (script.endsWith('.ts') ? 24 : 22);
}

/**
 * Runs a script here if this Node is new enough, and otherwise under the bundled one.
 * @param {string} script
 * @param {string[]} args The script's arguments.
 */
export async function runScript(script, args) {
  // Compiled code is kept in the user's cache directory, for this process and for the workers that it starts.
  process.env.NODE_COMPILE_CACHE ??= envPaths('hindcast', { suffix: '' }).cache;
  module.enableCompileCache?.();
  if (canRunScript(script)) {
    process.argv = [process.argv[0], script, ...args];
    await import(pathToFileURL(script).href);
    return;
  }
  const node = findBundledNode();
  if (!node) {
    console.error(
      `hindcast: Node ${process.versions.node} is too old, and the optional package "node" is not installed.`,
    );
    console.error('Install Node 24, or install Hindcast again with optional dependencies and install scripts allowed.');
    process.exit(2);
  }
  // The channel carries nothing: its closing tells the child that this process has been killed.
  const child = spawn(node, [script, ...args], { stdio: ['inherit', 'inherit', 'inherit', 'ipc'] });
  // On Windows the console delivers Ctrl-C to the child too, and `kill` would terminate it before it had stopped its runs.
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']))
    process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  child.on('exit', (code, signal) => process.exit(signal ? 128 + constants.signals[signal] : code));
}
