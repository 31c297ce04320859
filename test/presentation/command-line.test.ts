import { expect, test } from 'vitest';
import { formatCommandHint, formatCommandLine } from '../../src-main/presentation/command-line.ts';

// `npm run check:windows` passes such lines through a real cmd, a batch file and both of Windows' argument parsers.
test.each([
  [String.raw`H:\Prévisions 2027\a.hindcast`, String.raw`"H:\Prévisions 2027\a.hindcast"`, true],
  ["Ann's data", `"Ann's data"`, true],
  ['C:\\out dir\\', String.raw`"C:\out dir\\"`, false],
  ['R&D ^ $x', '"R&D ^ $x"', false],
  ['%PATH% 5', '""%"PATH"%" 5"', false],
  ['{"a":"R&D x"}', String.raw`"{\"a\":\"R"&D" x\"}"`, false],
  ['', '""', false],
])('%s is quoted for cmd and PowerShell', (argument, quoted, isSameInBoth) => {
  expect(formatCommandLine(['--name', argument], 'cmd')).toBe(`hindcast --name ${quoted}`);
  expect(formatCommandLine(['--name', argument], 'powershell')).toBe(
    `${isSameInBoth ? 'hindcast' : 'hindcast.cmd --%'} --name ${quoted}`,
  );
});

test('a terminal gets the quoting of its system, and on Windows both forms if they differ', () => {
  expect(formatCommandHint(['open', 'a b'], 'linux')).toBe("hindcast open 'a b'");
  expect(formatCommandHint(['open', 'a b'], 'win32')).toBe('hindcast open "a b"');
  expect(formatCommandHint(['open', '$a'], 'win32')).toBe(
    'hindcast open "$a"\n  In PowerShell: hindcast.cmd --% open "$a"',
  );
});
