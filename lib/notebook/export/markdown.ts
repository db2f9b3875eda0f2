// A notebook's Markdown as Jupyter would show it, for a page that stands alone.

import { readFileSync, statSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import katexPlugin from "@vscode/markdown-it-katex";
import katex from "katex";
import MarkdownIt from "markdown-it";
import { escapeAttrValue, FilterXSS, friendlyAttrValue, getDefaultWhiteList, safeAttrValue } from "xss";
import { warn } from "../../analysis/warnings";
import { joined, type NotebookCell } from "./notebook-file";

/** Where a cell's images are. */
export interface Sources {
  readonly folder?: string;
  readonly attachments?: NotebookCell["attachments"];
}

const IMAGE_TYPES = new Map(
  Object.entries({ png: "png", jpg: "jpeg", jpeg: "jpeg", gif: "gif", webp: "webp", svg: "svg+xml" }),
);
const MAX_IMAGE_BYTES = 20_000_000;

/** An attachment, or an image file near the notebook, as data that travels with the page. */
function embedded(address: string, { folder = ".", attachments = {} }: Sources): string {
  if (/^(?:https?:|data:|\/\/)/i.test(address)) return address;
  const name = markdown.utils.lib.mdurl.decode(address.replace(/^attachment:|[?#].*/g, "")) as string;
  const [type, data] = (address.startsWith("attachment:") && Object.entries(attachments[name] ?? {})[0]) || [];
  if (type) return `data:${type};base64,${joined(data!).replace(/\s/g, "")}`;
  const [path, kind] = [resolve(folder, name), IMAGE_TYPES.get(extname(name).slice(1).toLowerCase())];
  const info = kind && statSync(path, { throwIfNoEntry: false });
  if (info && info.isFile() && info.size <= MAX_IMAGE_BYTES)
    return `data:image/${kind};base64,${readFileSync(path, "base64")}`;
  warn(`The page will lack the image ${name}: there is no picture of up to ${MAX_IMAGE_BYTES / 1e6} MB at ${path}.`);
  return "";
}

/** A link to a neighbouring notebook leads to its page. */
const linked = (address: string): string => address.replace(/^(?:\.\/)?([^:/]+)\.ipynb(?=#|$)/, "$1.html");

const TAGS = Object.fromEntries(
  Object.entries(getDefaultWhiteList()).map(([tag, names = []]) => [
    tag,
    [...names, "id", "name", "class", "style", "align"],
  ]),
);

/** Sanitises HTML. As in Jupyter, markup is kept, and anything in it that could run is removed. */
function harmless(html: string, sources: Sources): string {
  const filter: FilterXSS = new FilterXSS({
    whiteList: TAGS,
    stripIgnoreTagBody: ["script", "style"],
    safeAttrValue(tag, name, value, css) {
      if (tag === "img" && name === "src") return escapeAttrValue(embedded(friendlyAttrValue(value), sources));
      const isRelative = name === "href" && !friendlyAttrValue(value).includes(":");
      return isRelative ? escapeAttrValue(linked(friendlyAttrValue(value))) : safeAttrValue(tag, name, value, css);
    },
  });
  return filter.process(html);
}

// The plugin is given our KaTeX, so that the markup matches the embedded styles.
const markdown = new MarkdownIt({ html: true }).use(katexPlugin, { katex, enableBareBlocks: true });
markdown.core.ruler.push("for-a-page", ({ tokens, env }) => {
  for (const [i, block] of tokens.entries()) {
    if (block.type === "heading_open") {
      // Jupyter's anchor is the heading's text with hyphens for its spaces.
      const words = tokens[i + 1].children!.filter(({ type }) => type !== "html_inline").map(({ content }) => content);
      block.attrSet("id", words.join("").trim().replaceAll(" ", "-"));
    }
    for (const token of [block, ...(block.children ?? [])]) {
      if (token.type.startsWith("html_")) token.content = harmless(token.content, env);
      if (token.type === "image") token.attrSet("src", embedded(token.attrGet("src")!, env));
      if (token.type === "link_open") token.attrSet("href", linked(token.attrGet("href")!));
    }
  }
});

/** A Markdown cell as HTML. */
export const markdownHtml = (text: string, sources: Sources = {}): string =>
  `<div class="prose">${markdown.render(text, sources)}</div>`;

/** Typesets a `text/latex` output, which is usually mathematics between delimiters, and sometimes bare. */
export function latexHtml(text: string): string {
  const dollars = text
    .trim()
    .replace(/^\\\[|\\\]$/g, () => "$$")
    .replace(/^\\\(|\\\)$/g, "$");
  return markdownHtml(dollars.includes("$") ? dollars : `$$\n${dollars}\n$$`);
}

/** KaTeX's styles with their fonts embedded, so that a page is one file. */
export function mathStyles(): string {
  const file = require.resolve("katex/dist/katex.min.css");
  return readFileSync(file, "utf8").replace(/src:url\((fonts\/[^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(dirname(file), font)).toString("base64")}) format("woff2")`;
  });
}
