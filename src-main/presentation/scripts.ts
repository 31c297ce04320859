/** A list of commands as a script for a POSIX shell, and for Windows' cmd. */
import { formatCommandLine } from './command-line.ts';

export interface Script {
  readonly title: string;
  /** The file that it makes, which must not exist yet. */
  readonly outputFile: string;
  /** A comment, or a command's arguments. Names among those must have passed through `sanitizeScriptName`. */
  readonly lines: readonly (string | readonly string[])[];
}

/** Replaces characters that cmd interprets even inside quotes, or that make a name look like a path or a reference. */
export function sanitizeScriptName(name: string): string {
  return name.replace(/["%^!\\/\p{Cc}]|(?<=^example):/gu, '_');
}

const formatExistsError = (file: string): string => `${file} exists already. Move or delete it first.`;

export function formatShellScript({ title, outputFile, lines }: Script): string {
  const formatComment = (text: string): string => `# ${text.replace(/\p{Cc}/gu, ' ')}`;
  return [
    '#!/bin/sh',
    formatComment(title),
    'set -e',
    'cd "$(dirname "$0")"',
    `if [ -e ${outputFile} ]; then echo '${formatExistsError(outputFile)}' >&2; exit 2; fi`,
    ...lines.map((line) => (typeof line === 'string' ? `\n${formatComment(line)}` : formatCommandLine(line))),
    '',
  ].join('\n');
}

export function formatBatchScript({ title, outputFile, lines }: Script): string {
  const formatComment = (text: string): string =>
    `rem ${sanitizeScriptName(text.replaceAll('"', "'")).replace(/[&|<>]/g, '_')}`;
  const quoteArgument = (argument: string): string => (/^[\w:./+-]+$/.test(argument) ? argument : `"${argument}"`);
  // `if errorlevel 1` would miss the negative status of a crash, and Wine's cmd runs both sides of `||`.
  const formatExitOnError = (status: number): string => `if %errorlevel% neq 0 exit /b ${status}`;
  return [
    '@echo off',
    'setlocal',
    'chcp 65001 >nul',
    formatComment(title),
    'pushd "%~dp0"',
    formatExitOnError(2),
    `if exist ${outputFile} (echo ${formatExistsError(outputFile)} 1>&2 & exit /b 2)`,
    ...lines.flatMap((line) =>
      typeof line === 'string'
        ? ['', formatComment(line)]
        : [`call hindcast ${line.map(quoteArgument).join(' ')}`, formatExitOnError(1)],
    ),
    'popd',
    '',
  ].join('\r\n');
}
