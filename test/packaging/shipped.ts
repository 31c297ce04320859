import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractText } from 'unpdf';

/** Runs a shipped command line in `directory`, without this checkout's Node or packages in reach. */
export function runInstalledCli(program: string, directory: string) {
  const onWindows = process.platform === 'win32';
  const PATH = process.env.PATH?.split(onWindows ? ';' : ':').filter((each) => !each.includes('node_modules'));
  const env = { ...process.env, PATH: PATH?.join(onWindows ? ';' : ':'), NODE_PATH: '', HINDCAST_HOME: directory };
  // A .cmd file runs only through the shell.
  const quoteArgument = (word: string) => (onWindows ? `"${word}"` : word);
  return (...args: string[]) =>
    execFileSync(quoteArgument(program), args.map(quoteArgument), {
      cwd: directory,
      env,
      shell: onWindows,
      encoding: 'utf8',
      stdio: 'pipe',
    });
}

export async function readPdfText(path: string) {
  return (await extractText(new Uint8Array(readFileSync(path)), { mergePages: true })).text;
}

/** Runs a competition on worker processes, into `race.hindcast` and a PDF. Gives the PDF's text. */
export function runCompetition(program: string, directory: string) {
  const options = {
    targets: ['GDPC1'],
    models: [{ type: 'mean' }, { type: 'ar' }, { type: 'diffusion-index' }],
    window: { scheme: 'rolling', length: 220 },
    horizons: [1, 4],
  };
  writeFileSync(join(directory, 'options.json'), JSON.stringify(options));
  const args =
    'run competition --data example:us-quarterly --options options.json --project race.hindcast --pdf race.pdf';
  runInstalledCli(program, directory)(...args.split(' '), '--workers', '2');
  return readPdfText(join(directory, 'race.pdf'));
}
