import { SamplingPlanError } from "../scenario/error";

function encodingOf(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString("hex");
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (start.startsWith("fffe") || start.startsWith("feff")) return "utf-16";
  // Without a byte-order mark, UTF-16 shows as a zero in every other byte.
  if (/^(?:(?!00)..00){2}|^(?:00(?!00)..){2}/.test(start)) return "utf-16";
  return start.startsWith("efbbbf") || Buffer.from(bytes.toString("utf8")).equals(bytes) ? "utf-8" : "windows-1252";
}

/** A text file's content, with any line ending as "\n". */
export function decodeText(path: string, bytes: Buffer): string {
  // Node's own decoder reads Windows-1252 as Latin-1 in some releases, which loses the euro sign.
  const { decode } = require("iconv-lite") as typeof import("iconv-lite");
  const text = decode(bytes, encodingOf(bytes))
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, "\n");
  if (text.includes("\0")) {
    throw new SamplingPlanError(`${path} is not a text file. If it is a workbook, save it with the ending .xlsx.`);
  }
  return text;
}
