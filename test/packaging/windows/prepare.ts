/**
 * Lays out the Windows application with electron-builder, with Node for Windows as a stand-in for Electron's binary,
 * on drive C: of a Wine prefix. Downloads are cached under node_modules/.cache, and object files by ccache.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build, Platform } from 'electron-builder';
import { listShippedDirectories, unbundledPackages } from '../../../build/scripts/shipped-packages.ts';
import { createConfiguration } from '../../../electron.config.ts';
import lock from '../../../package-lock.json' with { type: 'json' };
import manifest from '../../../package.json' with { type: 'json' };
import { getInstalledPath } from '../../../src-main/application/installation.ts';
import { buildWindowsAddons } from '../cross-compiler.ts';
import {
  appDirectory,
  cacheDirectory,
  prefixDirectory,
  runWineTool,
  testDirectory,
  windowsPackagesDirectory,
} from './wine.ts';

interface LockedPackage {
  readonly version: string;
  readonly integrity: string;
  readonly os?: string[];
  readonly cpu?: string[];
}

const lockedPackages = lock.packages as unknown as Record<string, LockedPackage>;
const projectDirectory = join(cacheDirectory, 'project');
const compiler = 'x86_64-w64-mingw32-g++-posix';

function runTool(command: string, args: string[], cwd = cacheDirectory) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function requireTools() {
  const tools = {
    wine: 'Debian packages wine and wine64',
    [compiler]: 'Debian package g++-mingw-w64-x86-64-posix',
    ccache: 'Debian package ccache',
    micromamba: 'the conda package manager, which fetches Node for Windows and the Visual C++ runtime from conda-forge',
  };
  const missing = Object.entries(tools).filter(([command]) => spawnSync(command, ['--version']).error);
  if (process.platform === 'linux' && process.arch === 'x64' && missing.length === 0) return;
  console.error('check:windows requires Linux on x64, and these commands on the PATH:');
  for (const [command, source] of missing) console.error(`  ${command} is missing (${source}).`);
  process.exit(2);
}

/** Node 24 aborts under Wine 8 while it reserves memory. */
function fetchWindowsPrograms() {
  if (['node.exe', 'vcruntime140.dll'].every((name) => existsSync(join(windowsPackagesDirectory, name)))) return;
  rmSync(windowsPackagesDirectory, { recursive: true, force: true });
  const flags = '--yes --quiet --no-deps --platform win-64 --override-channels --channel conda-forge'.split(' ');
  runTool('micromamba', [
    'create',
    ...flags,
    '--prefix',
    windowsPackagesDirectory,
    'nodejs>=22.19,<23',
    'vc14_runtime',
  ]);
}

/** Returns the directory of a locked package that npm does not install on Linux. */
function fetchPackage(name: string, { version, integrity }: LockedPackage) {
  const directory = join(cacheDirectory, 'npm', `${name}@${version}`);
  if (existsSync(join(directory, 'complete'))) return join(directory, 'package');
  mkdirSync(directory, { recursive: true });
  const tarball = runTool('npm', ['pack', '--silent', `${name}@${version}`], directory).trim();
  if (`sha512-${hash('sha512', readFileSync(join(directory, tarball)), 'base64')}` !== integrity)
    throw new Error(`${tarball} does not match its hash in package-lock.json.`);
  runTool('tar', ['-xzf', tarball], directory);
  writeFileSync(join(directory, 'complete'), '');
  return join(directory, 'package');
}

/** Writes the files of a checkout as `npm ci` and `npm run build` would leave them on Windows. */
function stageProject() {
  const copyInto = (path: string, source = getInstalledPath(path)) =>
    cpSync(source, join(projectDirectory, path), { recursive: true, dereference: true });
  rmSync(projectDirectory, { recursive: true, force: true });
  for (const path of ['build', 'dist', 'examples', 'src-main/report']) copyInto(path);
  for (const path of listShippedDirectories()) {
    const locked = lockedPackages[path];
    if (!locked.os) copyInto(path);
    else if (locked.os.includes('win32') && locked.cpu?.includes('x64'))
      copyInto(path, fetchPackage(path.replace(/.*node_modules\//, ''), locked));
  }
  buildWindowsAddons(join(cacheDirectory, 'kernels'));
  for (const name of ['baseline.node', 'avx2.node'])
    copyInto(`native/build/Release/${name}`, join(cacheDirectory, 'kernels', name));
  const dependencies = Object.fromEntries(
    Object.entries(manifest.dependencies).filter(([name]) => unbundledPackages.includes(name)),
  );
  const staged = { ...manifest, dependencies, devDependencies: {}, optionalDependencies: {} };
  writeFileSync(join(projectDirectory, 'package.json'), JSON.stringify(staged));
  copyInto('stand-in/electron.exe', join(windowsPackagesDirectory, 'node.exe'));
}

function createPrefix() {
  const shim = join(prefixDirectory, 'drive_c/windows/system32/bcryptprimitives.dll');
  if (existsSync(shim)) return;
  runWineTool('wineboot', '--init');
  runWineTool('winecfg', '-v', 'win10');
  if (existsSync(shim)) return;
  // Rust's standard library imports ProcessPrng, which Windows 10 has and Wine 8 lacks. RtlGenRandom does the same.
  const definition = join(cacheDirectory, 'bcryptprimitives.def');
  writeFileSync(definition, 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  runTool(compiler, ['-shared', '-static', definition, '-o', shim]);
}

async function packageApplication() {
  process.env.HINDCAST_VC_RUNTIME = windowsPackagesDirectory;
  const configuration = createConfiguration('win32');
  await build({
    projectDir: projectDirectory,
    targets: Platform.WINDOWS.createTarget('dir'),
    config: {
      ...configuration,
      electronDist: join(projectDirectory, 'stand-in'),
      electronVersion: lockedPackages['node_modules/electron'].version,
      electronFuses: null,
      win: { ...configuration.win, signAndEditExecutable: false },
    },
  });
  rmSync(testDirectory, { recursive: true, force: true });
  mkdirSync(dirname(appDirectory), { recursive: true });
  renameSync(join(projectDirectory, 'release/win-unpacked'), appDirectory);
  rmSync(projectDirectory, { recursive: true });
}

requireTools();
mkdirSync(cacheDirectory, { recursive: true });
fetchWindowsPrograms();
createPrefix();
runTool('npm', ['run', '--silent', 'build'], getInstalledPath());
stageProject();
await packageApplication();
