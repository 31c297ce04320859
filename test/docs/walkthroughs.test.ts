import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { extractPlainText } from '../../src-renderer/screens/help/markdown.ts';
import { createTempDirectory } from '../support/cli.ts';
import { captureCliOutput } from '../support/in-process.ts';
import { parseShellCommands, docsPages, isScript, findPageTokens } from './pages.ts';

/** Shortens the chains of `dsge-estimate`, which would take half of this file's time. Its own tests check convergence. */
function limitDraws(commandArguments: string[]): string[] {
  if (commandArguments[1] !== 'dsge-estimate') return commandArguments;
  const index = commandArguments.indexOf('--options') + 1;
  return commandArguments.with(
    index,
    JSON.stringify({ ...JSON.parse(commandArguments[index]), draws: 40, restarts: 0 }),
  );
}

test.each(docsPages.filter((path) => path.startsWith('walkthroughs/')))(
  'the commands of %s run, and print what it quotes',
  async (path) => {
    const before = process.cwd();
    process.chdir(createTempDirectory());
    onTestFinished(() => process.chdir(before));

    const steps = findPageTokens(path, (token) => token.type === 'blockquote' || isScript(token));
    expect(steps.map(({ type }) => type)).toContain('blockquote');
    let printed = '';
    for (const step of steps) {
      if (step.type === 'blockquote') {
        expect(printed.replace(/\s+/g, ' ')).toContain(extractPlainText([step]).trim());
        continue;
      }
      printed = '';
      for (const [program, ...commandArguments] of parseShellCommands(step.text)) {
        expect(program).toBe('hindcast');
        printed += await captureCliOutput(limitDraws(commandArguments));
        if (commandArguments.includes('--pdf'))
          expect(existsSync(commandArguments[commandArguments.indexOf('--pdf') + 1])).toBe(true);
      }
    }
  },
);
