import { isUtf8 } from "node:buffer";
import { SamplingPlanError } from "../../core/common/error";

/** Signs that bytes are not Windows-1252: codes that it lacks, a piece of UTF-8, or a whole word outside ASCII. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|\xc3[\x80-\xbf]|\xe2[\x80-\xbf]{2}|[\x80-\x9f\xa1-\xff]{4}/;

function encodingOf(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString("hex");
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (start.startsWith("fffe") || start.startsWith("feff")) return "utf-16";
  // Without a byte-order mark, UTF-16 shows as a zero in every other byte.
  if (/^(?:(?!00)..00){2}|^(?:00(?!00)..){2}/.test(start)) return "utf-16";
  return start.startsWith("efbbbf") || isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** A text file's content, with any line ending as "\n". */
export function decodeText(path: string, bytes: Buffer): string {
  // Node's own decoder reads Windows-1252 as Latin-1 in some releases, which loses the euro sign.
  const { decode } = require("iconv-lite") as typeof import("iconv-lite");
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding)
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, "\n");
  if (text.includes("\0")) {
    throw new SamplingPlanError(`${path} is not a text file. If it is a workbook, save it with the ending .xlsx.`);
  }
  const odd = encoding === "windows-1252" ? bytes.toString("latin1").search(NOT_WESTERN) : -1;
  if (odd >= 0) {
    const line = bytes.toString("latin1", 0, odd).split(/\r\n?|\n/).length;
    throw new SamplingPlanError(
      `${path}: line ${line} is neither UTF-8 nor Windows-1252. Save the file again as UTF-8.`,
    );
  }
  return text;
}
