/** The sum of some numbers. */
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The median of some values. Of two middle values it takes the higher, so the result is always one of the values. */
export const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];

/** Groups items by a key. The groups are in order of first appearance. */
export function groupsOf<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
