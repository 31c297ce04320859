/** The packaged Windows files under Wine, installed and working under paths with spaces and accents. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import Database from 'better-sqlite3';
import { copyRuntimeLibraries, readImportedLibraries } from '../../../build/scripts/windows-runtime.ts';
import { formatCommandLine } from '../../../src-main/presentation/command-line.ts';
import { buildNumberedCsv } from '../../e2e/support/files.ts';
import { Hindcast } from '../../e2e/support/fixture.ts';
import { launcher } from '../../e2e/support/host.ts';
import { dropFiles } from '../drop-files.ts';
import { readPdfText } from '../shipped.ts';
import { appDirectory, runCommandLine, runWineTool, startProgram, testDirectory, toWindowsPath } from './wine.ts';

const resources = join(appDirectory, 'resources/app');
const examples = join(resources, 'examples');
const getTestPath = (...names: string[]) => join(testDirectory, ...names);
const listFiles = (directory: string) => readdirSync(directory, { recursive: true, encoding: 'utf8' });

/** Runs `hindcast.cmd` from the PATH, quoted as Copy quotes it, and returns its standard output. */
async function runHindcast(...args: string[]) {
  const { status, stdout, stderr } = await runCommandLine(formatCommandLine(args, 'cmd'));
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Starts the command line without cmd, so that the returned process is Hindcast's own. */
const startHindcast = (args: string[], nodeFlags: string[] = []) =>
  startProgram(join(appDirectory, 'Hindcast.exe'), [
    ...nodeFlags,
    toWindowsPath(join(resources, 'dist/main/cli.js')),
    ...args,
  ]);

const runOnLinux = (...args: string[]) =>
  execFileSync(process.execPath, [launcher, ...args], { cwd: testDirectory, encoding: 'utf8', stdio: 'pipe' });

function countWorkerProcesses() {
  const isWorker = (pid: string) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(
        toWindowsPath(join(resources, 'dist/main/worker.js')),
      );
    } catch {
      return false;
    }
  };
  return readdirSync('/proc').filter(isWorker).length;
}

function countSavedTasks(project: string) {
  let database;
  try {
    database = new Database(getTestPath(project), { readonly: true });
    return database.prepare('SELECT count(*) FROM tasks').pluck().get() as number;
  } catch {
    return 0;
  } finally {
    database?.close();
  }
}

const raceOptions = {
  targets: ['GDPC1'],
  models: [
    { type: 'mean' },
    { type: 'ar' },
    { type: 'diffusion-index' },
    { type: 'bvar', series: ['UNRATE'], lags: 2, draws: 200 },
  ],
  window: { scheme: 'rolling', length: 240 },
  horizons: [1, 4],
};

test.afterAll(() => runWineTool('wineserver', '--kill'));

test('every addon imports only Windows’ own DLLs and those shipped beside it', () => {
  const binaries = listFiles(resources).filter((path) => /\.(node|dll)$/.test(path));
  expect(binaries.map((path) => path.split('/').at(-1)).sort()).toEqual([
    'avx2.node',
    'baseline.node',
    'skia.win32-x64-msvc.node',
    'typst-ts-node-compiler.win32-x64-msvc.node',
    'vcruntime140.dll',
    'win32-x64.node',
  ]);
  for (const path of binaries.map((each) => join(resources, each))) {
    const tables = execFileSync('x86_64-w64-mingw32-objdump', ['-p', path], { encoding: 'latin1', maxBuffer: 1e9 });
    const expected = Array.from(tables.matchAll(/DLL Name: (\S+)/g), ([, name]) => name.toLowerCase());
    expect(readImportedLibraries(path)).toEqual(expected);
  }
  expect(() => copyRuntimeLibraries(appDirectory, undefined)).not.toThrow();
});

test('Typst loads with the shipped Visual C++ runtime, and not without it', async () => {
  const directory = join(resources, 'node_modules/@myriaddreamin/typst-ts-node-compiler-win32-x64-msvc');
  const loadAddon = () =>
    startProgram(join(appDirectory, 'Hindcast.exe'), ['-e', 'require(process.argv[1])', toWindowsPath(directory)])
      .ended;
  renameSync(join(directory, 'vcruntime140.dll'), join(directory, 'hidden'));
  const { stderr } = await loadAddon().finally(() =>
    renameSync(join(directory, 'hidden'), join(directory, 'vcruntime140.dll')),
  );
  expect(stderr).toContain('ERR_DLOPEN_FAILED');
  expect(await loadAddon()).toMatchObject({ status: 0 });
});

test('a copied command keeps its arguments through cmd, a batch file and both argument parsers', async () => {
  const args = [
    String.raw`H:\Prévisions 2027\€ ü.hindcast`,
    'C:\\out dir\\',
    `Ann's "core" rate`,
    '50% of %PATH% and %PATH:a=b%',
    'R&D ^ <a|b> (c) !PATH! $x, y; z',
    '',
    JSON.stringify({ formula: 'a^2 & b > 5%', label: 'R&D "q" \\ 100%', list: ['x y', ''] }),
    'one " quote & more',
    'a&b c',
  ];
  const directory = getTestPath('parsers');
  mkdirSync(directory, { recursive: true });
  const source = join(import.meta.dirname, 'print-arguments.cc');
  execFileSync('x86_64-w64-mingw32-g++-posix', ['-static', source, '-o', join(directory, 'print.exe')]);
  writeFileSync(join(directory, 'print.cjs'), 'console.log(JSON.stringify(process.argv.slice(2)))');
  const nodeCommand = '"%EXECUTABLE%" parsers\\print.cjs';
  writeFileSync(join(directory, 'node.cmd'), `@${nodeCommand} %*\r\n`);
  writeFileSync(join(directory, 'electron.cmd'), '@parsers\\print.exe %*\r\n');
  // Wine's cmd, unlike Microsoft's, expands percent signs again in what %* inserts, so they skip the batch file here.
  const argsWithoutPercent = args.map((argument) => argument.replaceAll('%', ''));

  for (const [node, electron, expected] of [
    [nodeCommand, 'parsers\\print.exe', args],
    ['parsers\\node.cmd', 'parsers\\electron.cmd', argsWithoutPercent],
  ] as const) {
    const quoted = formatCommandLine(expected, 'cmd').replace('hindcast', '');
    expect(JSON.parse((await runCommandLine(node + quoted)).stdout)).toEqual(expected);
    await runCommandLine(electron + quoted);
    expect(readFileSync(getTestPath('arguments.txt'), 'utf16le').split('\n').slice(0, -1)).toEqual(expected);
  }
});

test('hindcast.cmd returns the exit status, and an absent drive is an error and no hang', async () => {
  const { status, stderr } = await runCommandLine(
    String.raw`hindcast run summary-statistics --data example:us-quarterly --pdf Q:\reports\x.pdf`,
  );
  expect(stderr).toContain('the drive or network share Q:\\ is not available');
  expect(status).toBe(2);
});

test.describe.serial('one project', () => {
  const project = 'Prévisions d’été.hindcast';
  const dataset = 'Données US & €';
  const raceArguments = [
    'run',
    'competition',
    '--data',
    dataset,
    '--options',
    JSON.stringify(raceOptions),
    '--workers',
    '2',
  ];
  let raceValues: any;

  test('imports a CSV file with CRLF line ends, and a model', async () => {
    const text = readFileSync(join(examples, 'data/us-quarterly.csv'), 'utf8');
    writeFileSync(getTestPath(`${dataset}.CSV`), text.replaceAll('\n', '\r\n'));
    await runHindcast('import', toWindowsPath(getTestPath(`${dataset}.CSV`)), '--project', project);
    await runHindcast('import', toWindowsPath(join(examples, 'models/rbc.mod')), '--project', project);
    copyFileSync(getTestPath(project), getTestPath('killed.hindcast'));
  });

  test('runs a competition on workers, to a PDF in the root of a drive', async () => {
    const name = 'Course "R&D" à Paris';
    const result = JSON.parse(
      await runHindcast(...raceArguments, '--name', name, '--project', project, '--pdf', 'C:\\race.pdf', '--json'),
    );
    expect(result.provenance.engine).toContain('win32 x64');
    expect(result.values.scores.length).toBe(8);
    raceValues = { ...result.values, timing: undefined };
    const text = await readPdfText(getTestPath('../race.pdf'));
    expect(text).toContain('RMSE');
    expect(text).toContain('à Paris');
  });

  // Wine, like Windows, soon gives the killed process's pid to another.
  test('a killed run leaves no worker, and resumes to the same numbers', async () => {
    // The run stalls after ten tasks, so it cannot finish before the kill.
    mkdirSync(getTestPath('home'), { recursive: true });
    writeFileSync(getTestPath('home/task-limit'), '10');
    copyFileSync(join(import.meta.dirname, '../../e2e/support/task-limit-entry.ts'), getTestPath('task-limit.mts'));
    const { child, ended } = startHindcast(
      [...raceArguments, '--project', 'killed.hindcast'],
      ['--import', './task-limit.mts'],
    );
    await expect.poll(() => countSavedTasks('killed.hindcast')).toBeGreaterThan(0);
    expect(countWorkerProcesses()).toBeGreaterThan(1);
    child.kill('SIGKILL');
    await ended;
    await expect.poll(countWorkerProcesses).toBe(0);

    const results = JSON.parse(await runHindcast('resume', '--project', 'killed.hindcast', '--json'));
    expect(results).toHaveLength(1);
    expect(results.map(({ values }: any) => ({ ...values, timing: undefined }))).toEqual([raceValues]);
  });

  // Wine's cmd ignores `chcp 65001`, so the accents of names are not checked.
  test('replay.cmd repeats it exactly, and refuses to run twice', async () => {
    await runHindcast('script', '--project', project, '--out', 'Réplique Windows');
    const exact = await runCommandLine('"Réplique Windows\\replay.cmd"');
    expect(exact.stdout, exact.stderr).toContain('Checked 1 run: every number is that of the original.');
    expect(await runCommandLine('"Réplique Windows\\replay.cmd"')).toMatchObject({ status: 2 });
  });

  test('a project made on Linux replays on Windows within rounding', async () => {
    runOnLinux('run', 'dsge-solve', '--model', 'example:rbc', '--project', 'linux.hindcast');
    runOnLinux(
      'run',
      'competition',
      '--data',
      'example:us-quarterly',
      '--options',
      JSON.stringify(raceOptions),
      '--project',
      'linux.hindcast',
    );
    runOnLinux('script', '--project', 'linux.hindcast', '--out', 'from-linux');
    const { status, stdout, stderr } = await runCommandLine('from-linux\\replay.cmd');
    expect(status, stderr).toBe(0);
    expect(stdout).toMatch(/Checked 2 runs(: every number|.* 0 equal within Monte Carlo error)/);
    console.log(stdout.trim().split('\n').at(-1));
  });

  test('the browser host shows the run, exports its PDF and takes an upload', async ({ page }) => {
    const { child, readOutput, ended } = startHindcast(['open', project, '--browser', '--no-launch']);
    await expect.poll(() => readOutput().stdout).toContain('\n');
    const pageErrors: string[] = [];
    page.on('pageerror', (error) => pageErrors.push(error.message));
    await page.goto(readOutput().stdout.trim());
    const hindcast = new Hindcast(page, testDirectory);

    await hindcast.getSidebarEntry('Runs', 'Course').click();
    await hindcast.waitForResult();
    expect(await hindcast.exportPdfText('Export PDF')).toContain('RMSE');
    writeFileSync(getTestPath('Téléchargé.csv'), buildNumberedCsv(2000, 30));
    await dropFiles(page, getTestPath('Téléchargé.csv'));
    await hindcast.confirmDialog('Import');
    await expect(hindcast.getSidebarEntry('Data', 'Téléchargé')).toBeVisible();
    await expect(hindcast.main).toContainText('30 columns · 2,000 rows');
    expect(pageErrors).toEqual([]);
    child.kill('SIGINT');
    await ended;
  });
});
