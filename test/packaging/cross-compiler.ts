/** Compiles native/ with Debian's cross-compilers, with the flags of binding.gyp. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { getInstalledPath } from '../../src-main/application/installation.ts';

const kernels = readdirSync(getInstalledPath('native/kernels')).map((name) => `kernels/${name}`);
const sources = ['addon.cc', ...kernels].filter((name) => name.endsWith('.cc'));

/** These two gyp files are JSON except for their comments. */
const readGypFile = (path: string) =>
  JSON.parse(readFileSync(getInstalledPath(path), 'utf8').replace(/^\s*#.*$/gm, ''));
const gyp = readGypFile('native/binding.gyp');
/** The Node headers that `npm install` compiled the kernels against. */
const headerDirectory = join(readGypFile('native/build/config.gypi').variables.nodedir, 'include/node');
const getFlags = ({ defines, cflags_cc }: Record<string, string[]>) => [
  ...defines.map((name) => `-D${name}`),
  ...cflags_cc,
];
const baseline = [
  ...getFlags(gyp.target_defaults),
  '-DBUILDING_NODE_EXTENSION',
  '-Wall',
  '-I.',
  `-I${headerDirectory}`,
];
// On Windows, GCC spills AVX registers with aligned moves to a stack that it has not aligned to 32 bytes.
const avx2 = [...baseline, ...getFlags(gyp.conditions[0][1].targets[0]), '-Wa,-muse-unaligned-vector-move'];

function runTool(command: string, args: string[], cwd = getInstalledPath('native')) {
  execFileSync(command, args, { cwd, stdio: 'inherit' });
}

/** Compiles each source through ccache, and returns the paths of the object files. */
function compileObjects(compiler: string, flags: string[], objectDirectory: string) {
  mkdirSync(objectDirectory, { recursive: true });
  return sources.map((source) => {
    const object = join(objectDirectory, `${basename(source, '.cc')}.o`);
    runTool('ccache', [compiler, ...flags, '-c', source, '-o', object]);
    return object;
  });
}

/** Windows resolves no undefined symbol at load, so the link needs an import library of the executable's exports. */
function buildNodeImportLibrary(directory: string) {
  const headers = ['js_native_api.h', 'node_api.h'].map((name) => readFileSync(join(headerDirectory, name), 'utf8'));
  const names = new Set(headers.join('').match(/\b(napi|node_api)_\w+(?=\()/g));
  writeFileSync(join(directory, 'node.def'), ['LIBRARY Hindcast.exe', 'EXPORTS', ...names].join('\n'));
  runTool('x86_64-w64-mingw32-dlltool', ['-d', 'node.def', '-l', 'libnode.a'], directory);
  return join(directory, 'libnode.a');
}

/** Writes `baseline.node` and `avx2.node` to `outputDirectory`, beside their intermediate files. */
export function buildWindowsAddons(outputDirectory: string) {
  const compiler = 'x86_64-w64-mingw32-g++-posix';
  mkdirSync(outputDirectory, { recursive: true });
  const library = buildNodeImportLibrary(outputDirectory);
  for (const [name, flags] of Object.entries({ baseline, avx2 })) {
    const objects = compileObjects(compiler, flags, join(outputDirectory, name));
    runTool(compiler, ['-shared', '-static', '-s', ...objects, library, '-o', join(outputDirectory, `${name}.node`)]);
  }
}

/** Writes `baseline.node` to `outputDirectory`, beside its intermediate files. */
export function buildArm64Addon(outputDirectory: string) {
  const compiler = 'aarch64-linux-gnu-g++';
  const objects = compileObjects(compiler, [...baseline, '-fPIC'], join(outputDirectory, 'baseline'));
  runTool(compiler, ['-shared', ...objects, '-o', join(outputDirectory, 'baseline.node')]);
}
