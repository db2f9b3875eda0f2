/** The Levenshtein distance between two texts. The core can use no package for it. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The known name that is nearest to a given one. Letter case and underscores count only to break a tie. */
export function nearest(given: string, known: Iterable<string>): string {
  const name = given.slice(0, 60);
  const bare = (text: string): string => text.toLowerCase().replaceAll("_", "");
  const gap = (other: string): number => 100 * editDistance(bare(name), bare(other)) + editDistance(name, other);
  return [...known].reduce((best, other) => (gap(other) < gap(best) ? other : best));
}
