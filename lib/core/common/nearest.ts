/**
 * The edits that turn one text into another, by optimal string alignment: an insertion, a deletion, a substitution, or a swap of
 * two neighbouring letters. The core can use no package for it.
 * @param most The largest distance of interest. Any larger one is given as Infinity, which is quick to find.
 * @param swap What a swap counts for. By default it is just under one edit, so that a name with the very same letters wins a tie.
 */
export function editDistance(a: string, b: string, most: number = Infinity, swap: number = 0.9): number {
  if (Math.abs(a.length - b.length) > most) return Infinity;
  // What the texts share at either end takes no edit. Paths share most of their length, so this saves most of the work.
  let [start, end] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  const [x, y] = [a, b].map((text) => text.slice(start, text.length - end));

  let [before, row] = [[] as number[], Array.from({ length: y.length + 1 }, (_, j) => j)];
  for (let i = 0; i < x.length; i++) {
    const next = new Array<number>(y.length + 1).fill(Infinity);
    let least = (next[0] = i + 1);
    // A cell that is further than `most` from the diagonal holds more than that.
    for (let j = Math.max(0, Math.ceil(i - most)); j < y.length && j <= i + most; j++) {
      const swapped = i > 0 && j > 0 && x[i] === y[j - 1] && x[i - 1] === y[j] ? before[j - 1] + swap : Infinity;
      next[j + 1] = Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(x[i] !== y[j]), swapped);
      least = Math.min(least, next[j + 1]);
    }
    // A swap can skip a row, but it saves less than one edit by that.
    if (least > most + 1) return Infinity;
    [before, row] = [row, next];
  }
  return row[y.length] > most ? Infinity : row[y.length];
}

/** The known name that is nearest to a given one. Letter case and underscores count only to break a tie. */
export function nearest(given: string, known: Iterable<string>): string {
  const name = given.slice(0, 60);
  const bare = (text: string): string => text.toLowerCase().replaceAll("_", "");
  const gap = (other: string): number => 1000 * editDistance(bare(name), bare(other)) + editDistance(name, other);
  return [...known].reduce((best, other) => (gap(other) < gap(best) ? other : best));
}
