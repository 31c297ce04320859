/** A screen that takes dropped data files itself, in place of the import dialog. */
interface DropTarget {
  /** Shown while files are dragged over the window. */
  readonly title: string;
  readonly hint: string;
  receiveFiles(files: readonly File[]): Promise<void>;
}

export const dropTarget = new (class {
  current = $state.raw<DropTarget>();
})();

/** Sends dropped data files to `target` while the calling component is mounted. */
export function provideDropTarget(target: DropTarget): void {
  $effect(() => {
    dropTarget.current = target;
    return () => {
      if (dropTarget.current === target) dropTarget.current = undefined;
    };
  });
}
