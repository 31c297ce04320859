import { downloadZip } from 'client-zip';
import { AnalysisError } from '../../src-main/contract/errors.ts';
import { hasSpecificationName } from '../../src-main/contract/import-settings.ts';
import { checkLimit } from '../../src-main/contract/limits.ts';

/** The files that the command line reads of a directory: see `readUserDirectory`. */
async function listFiles(directory: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = directory.createReader();
  const readNextBatch = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const entries = [];
  for (let batch = await readNextBatch(); batch.length > 0; batch = await readNextBatch()) entries.push(...batch);
  const visible = entries.filter(({ name }) => !/^[.~]/.test(name));
  const fileEntries = visible.filter(({ isFile }) => isFile) as FileSystemFileEntry[];
  const directories = visible.filter(({ isDirectory }) => isDirectory) as FileSystemDirectoryEntry[];
  const files = await Promise.all(
    fileEntries.map((entry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject))),
  );
  const isNested = files.length === 1 && directories.length === 1 && hasSpecificationName(files[0].name);
  return isNested ? [...files, ...(await listFiles(directories[0]))] : files;
}

/** A directory with a model or project expands to its files. Any other is zipped, and imported as an archive. */
async function expandDirectory(directory: FileSystemDirectoryEntry): Promise<File[]> {
  const files = await listFiles(directory);
  if (files.length === 0) {
    const [message, remedy] = [
      `The folder "${directory.name}" contains no files at its top level.`,
      'Drop the subfolder that contains the files.',
    ];
    throw new AnalysisError({ code: 'empty-folder', message, remedy });
  }
  if (files.some(({ name }) => /\.(mod|hindcast)$/i.test(name))) return files;
  const size = files.reduce((total, file) => total + file.size, 0);
  checkLimit('fileBytes', size, 'That is the total size of the files in the folder. Import fewer files.');
  return [new File([await downloadZip(files).blob()], `${directory.name}.zip`)];
}

/** Call it while the drop is being handled: its items are gone afterwards. */
export async function readDroppedFiles({ items }: DataTransfer): Promise<File[]> {
  const each = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? expandDirectory(entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(each)).flat();
}
