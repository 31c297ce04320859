/** The notices of everything by others that the bundles and the installers contain. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listShippedDirectories } from './shipped-packages.ts';

interface Component {
  readonly name: string;
  readonly licenses?: readonly { readonly expression?: string; readonly license?: { id?: string; name?: string } }[];
}

const readText = (...path: string[]): string =>
  readFileSync(join(...path), 'utf8')
    .replaceAll('\r', '')
    .trim();
const rule = '='.repeat(80);

/** What a binary says was compiled into it, if it comes with a CycloneDX bill of materials. */
function listCompiledComponents(directory: string): string[] {
  if (!existsSync(join(directory, 'sbom.cdx.json'))) return [];
  const { components } = JSON.parse(readText(directory, 'sbom.cdx.json')) as { components: Component[] };
  const lines = components.flatMap(({ name, licenses = [] }) =>
    licenses.map(({ expression, license }) => `  ${name} (${expression ?? license?.id ?? license?.name})`),
  );
  return [['Compiled into it:', ...new Set(lines)].join('\n')];
}

function readNotice(directory: string): { title: string; text: string } {
  const { name, version, license } = JSON.parse(readText(directory, 'package.json')) as Record<
    string,
    string | undefined
  >;
  const texts = readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readText(directory, entry.name));
  if (texts.length === 0 && license === undefined)
    throw new Error(`${directory} names no licence, so it cannot be shipped.`);
  if (texts.length === 0) texts.push('The package names its licence and carries no text of it.');
  return {
    title: `${name} ${version}${license ? ` (${license})` : ''}`,
    text: [...texts, ...listCompiledComponents(directory)].join('\n\n'),
  };
}

/** @param modules The path of every module that went into a bundle. */
export function buildLicencesText(modules: readonly string[]): string {
  const bundled = modules.flatMap(
    (path) => /node_modules\/(.*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(path.replaceAll('\\', '/'))?.[0] ?? [],
  );
  const notices = [...new Set([...bundled, ...listShippedDirectories()])].filter(existsSync).sort().map(readNotice);
  const sections = [...Map.groupBy(notices, ({ text }) => text)].map(([text, packages]) =>
    [rule, ...new Set(packages.map(({ title }) => title)), rule, '', text].join('\n'),
  );
  return `${[readText('build/licences/embedded.txt'), ...sections].join('\n\n')}\n`;
}
