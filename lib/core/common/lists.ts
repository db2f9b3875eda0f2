export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Of two in the middle it is the higher, so it is always one of the values. */
export const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** Items that share a key, in the order of first appearance. */
export function groupsOf<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
