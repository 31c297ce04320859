/** Ships the DLLs that Windows addons import and that Windows itself lacks. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The DLLs that come with every Windows 10 or later, as far as our addons use them, and the executable that loads them. */
const systemLibraries =
  /^(api-ms-win-[\w-]+|advapi32|bcrypt|bcryptprimitives|combase|kernel32|msvcrt|ntdll|ole32|shell32|ucrtbase|user32|ws2_32)\.dll$|^hindcast\.exe$/;

/** The lower-case names in the import table of a 64-bit PE file. Delay-loaded imports are not in that table. */
export function readImportedLibraries(path: string): string[] {
  const bytes = readFileSync(path);
  const header = bytes.readUInt32LE(0x3c);
  const optionalHeader = header + 24;
  if (bytes.toString('latin1', header, header + 4) !== 'PE\0\0' || bytes.readUInt16LE(optionalHeader) !== 0x20b)
    throw new Error(`${path} is not a 64-bit Windows binary.`);
  const sectionTable = optionalHeader + bytes.readUInt16LE(header + 20);
  const sections = Array.from({ length: bytes.readUInt16LE(header + 6) }, (_, index) => ({
    address: bytes.readUInt32LE(sectionTable + 40 * index + 12),
    offset: bytes.readUInt32LE(sectionTable + 40 * index + 20),
  }));
  const toFileOffset = (address: number): number => {
    const section = sections.findLast((each) => each.address <= address) ?? sections[0];
    return address - section.address + section.offset;
  };
  const importTable = bytes.readUInt32LE(optionalHeader + 120);
  const names: string[] = [];
  if (importTable === 0) return names;
  for (let entry = toFileOffset(importTable); bytes.readUInt32LE(entry + 12) !== 0; entry += 20) {
    const start = toFileOffset(bytes.readUInt32LE(entry + 12));
    names.push(bytes.toString('latin1', start, bytes.indexOf(0, start)).toLowerCase());
  }
  return names;
}

/** The directory of Visual Studio's redistributable x64 runtime, unless `HINDCAST_VC_RUNTIME` names another. */
export function findRuntimeDirectory(): string | undefined {
  const { HINDCAST_VC_RUNTIME, 'ProgramFiles(x86)': programFiles = '' } = process.env;
  const vswhere = join(programFiles, 'Microsoft Visual Studio/Installer/vswhere.exe');
  if (HINDCAST_VC_RUNTIME || !existsSync(vswhere)) return HINDCAST_VC_RUNTIME;
  const pattern = String.raw`VC\Redist\MSVC\*\x64\Microsoft.VC*.CRT\vcruntime140.dll`;
  const output = execFileSync(vswhere, ['-latest', '-products', '*', '-utf8', '-find', pattern], { encoding: 'utf8' });
  const newest = output.trim().split(/\r?\n/).sort().at(-1);
  return newest ? dirname(newest) : undefined;
}

/**
 * Copies each missing import of each addon under `appDirectory` beside that addon, where Windows looks for it first.
 * @throws If `runtimeDirectory` lacks one of them.
 */
export function copyRuntimeLibraries(appDirectory: string, runtimeDirectory: string | undefined): void {
  const binaries = readdirSync(appDirectory, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.node'))
    .map((path) => join(appDirectory, path));
  // The list grows during the loop, since a copied DLL has imports of its own.
  for (const binary of binaries) {
    for (const name of readImportedLibraries(binary)) {
      const destination = join(dirname(binary), name);
      if (systemLibraries.test(name) || existsSync(destination)) continue;
      if (runtimeDirectory === undefined || !existsSync(join(runtimeDirectory, name))) {
        throw new Error(
          `${binary} imports ${name}, which is neither a known part of Windows nor in the Visual C++ runtime directory ` +
            `(${runtimeDirectory ?? 'none was found'}). Install Visual Studio's "Desktop development with C++", ` +
            'or set HINDCAST_VC_RUNTIME to a directory of the redistributable DLLs.',
        );
      }
      copyFileSync(join(runtimeDirectory, name), destination);
      binaries.push(destination);
    }
  }
}
