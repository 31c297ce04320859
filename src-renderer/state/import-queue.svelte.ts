/** Data files that wait for the user to look at their preview. */
class ImportQueue {
  /** The first is on screen. */
  entries = $state.raw<readonly { readonly file: File; readonly name?: string }[]>([]);

  /** @param name The dataset that the file is a newer copy of. */
  add(file: File, name?: string): void {
    this.entries = [...this.entries, { file, name }];
  }

  remove(file: File): void {
    this.entries = this.entries.filter((entry) => entry.file !== file);
  }
}

export const importQueue = new ImportQueue();
