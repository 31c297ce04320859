export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}

export function printColumns(rows: readonly (readonly string[])[]): void {
  const getColumnWidth = (j: number): number => Math.max(...rows.map((row) => row[j].length));
  for (const row of rows) {
    const cells = row.map((cell, j) => cell.replace(/\p{Cc}/gu, ' ').padEnd(getColumnWidth(j)));
    console.log(cells.join('  ').trimEnd());
  }
}

/** Without the control characters that a name may hold. */
export function printText(text: string): void {
  console.log(text.replace(/(?!\n)\p{Cc}/gu, ' '));
}

export function printNotes(notes: readonly string[]): void {
  for (const note of notes) console.error(`Note: ${note}`);
}
