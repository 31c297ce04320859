/** Arguments of `hindcast` as one line to paste into a shell. */

export const shellTitles = { powershell: 'PowerShell', cmd: 'Command Prompt', posix: 'macOS or Linux' } as const;
export type Shell = keyof typeof shellTitles;

const needsNoQuotes = (argument: string): boolean => /^[\w:./=+-]+$/.test(argument);

function quoteForPosix(argument: string): string {
  return needsNoQuotes(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

/**
 * The line is parsed by cmd, by cmd again in `hindcast.cmd`, and then by the program. cmd toggles its quoting at every
 * `"`, and the program does not at `\"`, so the two states are tracked separately: an operator must be quoted for cmd,
 * and a space for the program. Carets would not survive both of cmd's passes, and Node and Electron read `""` differently.
 */
function quoteForCmd(args: readonly string[]): string {
  let line = '';
  let isQuotedForCmd = false;
  let isQuotedForProgram = false;
  const appendQuote = (escape: '' | '\\'): void => {
    line = `${line.replace(/\\*$/, '$&$&')}${escape}"`;
    isQuotedForCmd = !isQuotedForCmd;
    if (!escape) isQuotedForProgram = !isQuotedForProgram;
  };
  const closeQuotes = (): void => {
    if (isQuotedForProgram) appendQuote('');
  };
  for (const argument of args) {
    line += ' ';
    if (!needsNoQuotes(argument)) appendQuote('');
    // A line cannot hold a line break.
    for (const character of argument.replace(/\p{Cc}/gu, ' ')) {
      if (character === '"') {
        appendQuote('\\');
      } else if (character === '%') {
        // cmd expands %NAME% even inside quotes. With a quote after each %, no variable has the name.
        closeQuotes();
        line += character;
        appendQuote('');
      } else {
        if ('&|<>^'.includes(character) ? !isQuotedForCmd : character === ' ' && !isQuotedForProgram) appendQuote('');
        line += character;
      }
    }
    closeQuotes();
  }
  return line;
}

export function formatCommandLine(args: readonly string[], shell: Shell = 'posix'): string {
  if (shell === 'posix') return ['hindcast', ...args.map(quoteForPosix)].join(' ');
  // Versions of PowerShell disagree on how they pass special characters. After --%, all pass the rest of the line as it is.
  const isPlain = args.every((argument) => /^[\p{L}\p{N} _:./\\=+,()'–-]+(?<!\\)$/u.test(argument));
  return `${shell === 'cmd' || isPlain ? 'hindcast' : 'hindcast.cmd --%'}${quoteForCmd(args)}`;
}

/** For a terminal on `platform`. On Windows the shell is unknown, so PowerShell's form follows if it differs from cmd's. */
export function formatCommandHint(args: readonly string[], platform: string): string {
  if (platform !== 'win32') return formatCommandLine(args);
  const [cmd, powershell] = [formatCommandLine(args, 'cmd'), formatCommandLine(args, 'powershell')];
  return cmd === powershell ? cmd : `${cmd}\n  In PowerShell: ${powershell}`;
}
