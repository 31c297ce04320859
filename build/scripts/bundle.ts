/** Builds dist/: the page, the example project, the entries of an installed command line and of Electron, and their licences. */
import { rmSync, writeFileSync } from 'node:fs';
import { build, type InlineConfig } from 'vite';
import { buildExampleProject } from '../../src-main/application/example-project.ts';
import { buildLicencesText } from './licences.ts';
import { unbundledPackages } from './shipped-packages.ts';

/** The entries that run on Node, by their path under dist/. They share their chunks, and so one compile cache. */
const nodeEntries = {
  'main/cli': 'src-main/hosts/cli/main.ts',
  'main/worker': 'src-main/jobs/worker-entry.ts',
  'main/importer': 'src-main/application/import/importer-entry.ts',
  'main/typesetter': 'src-main/report/typesetter-entry.ts',
  'main/preview': 'src-main/application/preview-entry.ts',
  'main/offload': 'src-main/application/offload/offload-entry.ts',
  'main/editor': 'src-main/application/editor/editor-entry.ts',
  'electron/main': 'src-main/hosts/electron/main.ts',
};

const modules: string[] = [];

async function buildBundle(config: InlineConfig): Promise<void> {
  const outputs = [await build({ logLevel: 'warn', ...config })]
    .flat()
    .flatMap((each) => ('output' in each ? each.output : []));
  modules.push(...outputs.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : file.originalFileNames)));
}

function buildEntries(input: Record<string, string>, format: 'es' | 'cjs'): Promise<void> {
  return buildBundle({
    configFile: false,
    ssr: { external: ['electron', ...unbundledPackages], noExternal: true },
    build: {
      ssr: true,
      target: 'node22',
      outDir: 'dist',
      emptyOutDir: false,
      rolldownOptions: {
        input,
        checks: { bundlerTimings: false },
        output: {
          format,
          entryFileNames: format === 'cjs' ? '[name].cjs' : '[name].js',
          chunkFileNames: 'main/chunks/[name]-[hash].js',
          // Node reads plain ASCII much sooner, and holds it in half the memory. Names and lines stay, for the log.
          comments: false,
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
        },
      },
    },
  });
}

rmSync('dist', { recursive: true, force: true });
await buildBundle({});
await buildExampleProject('dist/example.hindcast');
await buildEntries({ 'electron/preload': 'src-main/hosts/electron/preload.ts' }, 'cjs');
// The launcher judges by the command line's date whether the bundles are current, so it is built last.
await buildEntries(nodeEntries, 'es');

writeFileSync('dist/licences.txt', buildLicencesText(modules));
