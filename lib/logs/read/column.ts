// A column of cells. A million objects would take ten times the room of their text, so plain cells are packed.

import { EMPTY, type Written } from "../../files/formats/workbook";

/** The number of cells that are packed together. */
const BLOCK = 1024;

/** One column of a log. A full block of cells that hold only text is stored as one string, with the position at which each cell ends. */
export class Column {
  private readonly blocks: (Written[] | { readonly text: string; readonly ends: Uint32Array })[] = [];
  length = 0;

  push(cell: Written): void {
    if (this.length++ % BLOCK === 0) this.blocks.push([]);
    const cells = this.blocks.at(-1) as Written[];
    if (cells.push(cell) < BLOCK || cells.some((each) => Object.keys(each).length > 1)) return;
    let end = 0;
    this.blocks[this.blocks.length - 1] = {
      text: cells.map(({ text }) => text).join(""),
      ends: Uint32Array.from(cells, ({ text }) => (end += text.length)),
    };
  }

  at(row: number): Written {
    const [block, i] = [this.blocks[Math.floor(row / BLOCK)], row % BLOCK];
    if (!block || Array.isArray(block)) return block?.[i] ?? EMPTY;
    return { text: block.text.slice(i > 0 ? block.ends[i - 1] : 0, block.ends[i]) };
  }

  map(change: (cell: Written, row: number) => Written): Column {
    const changed = new Column();
    for (let row = 0; row < this.length; row++) changed.push(change(this.at(row), row));
    return changed;
  }

  *[Symbol.iterator](): Generator<Written> {
    for (let row = 0; row < this.length; row++) yield this.at(row);
  }
}
