/** The normalised relative path; undefined unless it stays inside the model's directory. */
export function confinePath(path: string): string | undefined {
  const segments = path.split(/[/\\]/);
  // Windows ignores trailing dots and blanks in a segment, and has device names in every directory.
  const isUnsafe = (segment: string): boolean =>
    segment !== '.' && /[:*?"<>|\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu.test(segment);
  if (path.length > 200 || segments[0] === '' || segments.some(isUnsafe)) return undefined;
  return segments.filter((segment) => segment !== '.' && segment !== '').join('/');
}

/** The paths at which MATLAB looks for a file: in the model's directory, and then in those of `addpath`. */
export function listSearchPaths(path: string, directories: readonly string[]): string[] {
  return [path, ...directories.map((directory) => `${directory}/${path}`)];
}
