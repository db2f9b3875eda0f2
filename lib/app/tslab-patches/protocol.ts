// Jupyter's wire format.

import { createHmac } from "node:crypto";

/** The frame that separates a Jupyter message from its routing identities. */
export const DELIMITER = "<IDS|MSG>";

/** A message's frames, from its header, parent header, metadata and content as JSON. */
export const signed = (key: string, parts: readonly string[]): string[] => [
  DELIMITER,
  createHmac("sha256", key).update(parts.join("")).digest("hex"),
  ...parts,
];
