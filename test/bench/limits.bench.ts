/** The real command line on a file over each limit, with each of its processes held to 2 GB where the system can. */
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Benchmark, Measurement } from './harness.ts';
import { deflateRepeatedBlock, buildGzipFile, buildOversizedWorkbook, buildZipArchive } from './oversized.ts';
import { watchCommand } from './processes.ts';

const megabyte = '1.5,2.5\n'.repeat(125_000);
const buildTable = (megabytes: number) => deflateRepeatedBlock('a,b\n', megabyte, megabytes);
const buildNames = (count: number) => Array.from({ length: count }, (_, j) => `x${j}`);
const buildModel = (variables: string[], equations: string) =>
  `var ${variables.join(' ')};\nvarexo e;\nmodel(linear);\n${equations}\nend;\n`;

const buildMacroLoop = (line: string) =>
  buildModel(['y'], `@#for i in 1:10000\n@#for j in 1:10000\n${line}\n@#endfor\n@#endfor`);

type Maker = (path: string) => void;
const createFileWriter =
  (contents: () => string | Buffer): Maker =>
  (path) =>
    writeFileSync(path, contents());

/** Five million rows and one more, in nearly 500 MB. */
const createLongTableWriter =
  (first: string, encoding: BufferEncoding): Maker =>
  (path) => {
    const line = `${Array(encoding === 'utf16le' ? 5 : 11)
      .fill('123.4567')
      .join()}\n`;
    writeFileSync(path, `${first},${buildNames(encoding === 'utf16le' ? 4 : 10).join()}\n${line}`, encoding);
    const block = Buffer.from(line.repeat(50_000), encoding);
    for (let count = 0; count < 100; count++) appendFileSync(path, block);
  };

const [bytes, rows] = ['limit is 500,000,000 bytes', 'limit is 5,000,000 rows'];

/** The description, the file name, the writer of the file, and the expected error message. */
const cases: [string, string, Maker, string][] = [
  ['a file of 501 MB', 'a.csv', (path) => (writeFileSync(path, 'a,b\n'), truncateSync(path, 501e6)), bytes],
  ['gzip that unpacks to 4 GB', 'a.csv.gz', createFileWriter(() => buildGzipFile(buildTable(4000))), bytes],
  ['zip that unpacks to 4 GB', 'a.zip', createFileWriter(() => buildZipArchive({ 'a.csv': buildTable(4000) })), bytes],
  [
    'the same, claiming 499 MB',
    'a.zip',
    createFileWriter(() => buildZipArchive({ 'a.csv': { ...buildTable(4000), size: 499e6 } })),
    'is damaged',
  ],
  ['xlsx that unpacks to 3.5 GB', 'a.xlsx', createFileWriter(() => buildOversizedWorkbook(10_000)), bytes],
  ['xlsx that unpacks to 350 MB', 'a.xlsx', createFileWriter(() => buildOversizedWorkbook(1000)), '200 MB unpacked'],
  [
    'xlsx of 11 million cells in 199 MB',
    'a.xlsx',
    createFileWriter(() => buildOversizedWorkbook(565)),
    '7,500,000 cells',
  ],
  ['62 million rows in a small gzip', 'a.csv.gz', createFileWriter(() => buildGzipFile(buildTable(499))), rows],
  ['5,000,001 rows in 495 MB', 'a.csv', createLongTableWriter('a', 'utf8'), rows],
  ['the same in a Windows code page', 'a.csv', createLongTableWriter('Zürich', 'latin1'), rows],
  ['5,000,001 rows of UTF-16', 'a.csv', createLongTableWriter('\ufeffa', 'utf16le'), rows],
  [
    '20,001 columns',
    'a.csv',
    createFileWriter(() => `${buildNames(20_001).join()}\n${`${Array(20_001).fill(1.5).join()}\n`.repeat(1000)}`),
    'limit is 20,000 columns',
  ],
  [
    '2,001 variables',
    'a.mod',
    createFileWriter(() =>
      buildModel(
        buildNames(2001),
        buildNames(2001)
          .map((name) => `${name} = e;`)
          .join('\n'),
      ),
    ),
    'limit is 2,000 variables',
  ],
  [
    'macros that expand to 3 GB',
    'a.mod',
    createFileWriter(() => buildMacroLoop('y = 0.5*y(-1) + 0.25*y(-2) + e;')),
    'limit is 20,000,000 characters of expanded macros',
  ],
  [
    'the same, with substitutions',
    'a.mod',
    createFileWriter(() => buildMacroLoop('y = 0.5*y(-1) + @{i}*e + @{j}*e;')),
    'limit of 3,000,000 steps',
  ],
  [
    '501 levels of brackets',
    'a.mod',
    createFileWriter(() => buildModel(['y'], `y = ${'('.repeat(501)}e${')'.repeat(501)};`)),
    'limit is 500 levels',
  ],
];

const benchmark: Benchmark = async () => {
  execFileSync('npm run -s build', { shell: true });
  // Only Linux counts all of a process's memory as its data.
  const cap = process.platform === 'linux' ? 2e9 : undefined;
  const directory = mkdtempSync(join(tmpdir(), 'hindcast-bench-'));
  const measurements: Measurement[] = [];
  try {
    for (const [what, file, make, cause] of cases) {
      // Without a cap that workbook is read.
      if (!cap && cause.endsWith('cells')) continue;
      const path = join(directory, file);
      make(path);
      const commandArguments = file.endsWith('.mod') ? ['run', 'dsge-solve', '--model', path] : ['import', path];
      const { seconds, megabytes, messages } = await watchCommand(
        [...commandArguments, '--project', join(directory, 'a.hindcast')],
        {
          status: 2,
          cap,
          every: 50,
        },
      );
      if (!messages.includes(cause)) throw new Error(`Refusing ${what} does not say "${cause}": ${messages}`);
      rmSync(path);
      const name = `Refusing ${what}${cap ? '' : ', with no cap'}`;
      measurements.push(
        { name, unit: 's', actual: seconds, target: { max: 10 } },
        { name: `${name}: peak memory`, unit: 'MB', actual: megabytes, target: { max: 2000 } },
      );
    }
    return measurements;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
};

export default benchmark;
