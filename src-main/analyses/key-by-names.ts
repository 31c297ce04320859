/** A record that maps `names[i]` to `values[i]`. */
export function keyByNames<Value>(names: readonly string[], values: ArrayLike<Value>): Record<string, Value> {
  return Object.fromEntries(names.map((name, i) => [name, values[i]]));
}
