/** Orders a sparse system of equations into blocks that can be solved one after another. */

export interface Block {
  readonly equations: readonly number[];
  readonly unknowns: readonly number[];
}

/** The equation that determines each unknown, by augmenting paths; undefined if there is no such pairing. */
function findPerfectMatching(uses: readonly (readonly number[])[]): Int32Array | undefined {
  const equationByUnknown = new Int32Array(uses.length).fill(-1);
  const visitedBy = new Int32Array(uses.length).fill(-1);
  function augment(equation: number, search: number): boolean {
    const free = uses[equation].find((unknown) => equationByUnknown[unknown] < 0);
    for (const unknown of free === undefined ? uses[equation] : [free]) {
      if (visitedBy[unknown] === search) continue;
      visitedBy[unknown] = search;
      if (equationByUnknown[unknown] >= 0 && !augment(equationByUnknown[unknown], search)) continue;
      equationByUnknown[unknown] = equation;
      return true;
    }
    return false;
  }
  return uses.every((_, equation) => augment(equation, equation)) ? equationByUnknown : undefined;
}

/**
 * Tarjan's strongly connected components, each after those that it depends on. None if the system is singular
 * whatever its coefficients.
 * @param uses The unknowns in each equation.
 */
export function findTriangularBlocks(uses: readonly (readonly number[])[]): Block[] {
  const equationByUnknown = findPerfectMatching(uses);
  if (!equationByUnknown) return [];
  const blocks: Block[] = [];
  const pending: number[] = [];
  const depths = new Map<number, number>();
  const visit = (unknown: number): number => {
    const known = depths.get(unknown);
    if (known !== undefined) return known;
    const depth = pending.push(unknown) - 1;
    depths.set(unknown, depth);
    let lowest = depth;
    for (const other of uses[equationByUnknown[unknown]]) lowest = Math.min(lowest, visit(other));
    if (lowest < depth) return lowest;
    const unknowns = pending.splice(depth);
    for (const member of unknowns) depths.set(member, Infinity);
    blocks.push({ unknowns, equations: unknowns.map((member) => equationByUnknown[member]) });
    return Infinity;
  };
  uses.forEach((_, unknown) => visit(unknown));
  return blocks;
}
