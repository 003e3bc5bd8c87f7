// What to tell a user about a cell that is no number. Declaring it missing drops its row, which is not always harmless.

import type { Message } from "../message.js";
import { remedied } from "../remedy.js";
import { limitComplaint, parseLimit } from "./censored.js";
import { parseNumberCell } from "./number-cell.js";

const MAY_BE_ZERO = /^(?:[-–—]+|none|nil|zero|no|never|absent|neg(?:ative)?)$/i;

export const INFINITE_COMPLAINT =
  "is infinite or too large. Leaving out the most extreme values can hide a difference, so put a number beyond the others " +
  "in its place, and use --transform rank.";

/** The end of a sentence that starts with the tidied cell and its column. `cause` is such as "is not a number". */
export function complaintAbout(cell: string, cause: string): Message {
  const limit = parseLimit(cell);
  if (limit) return limitComplaint(limit);
  if (Math.abs(parseNumberCell(cell)?.withPoint ?? 0) === Infinity) return INFINITE_COMPLAINT;
  // Such as ~3, 65+ or 10-20, which tell something of the value.
  if (/^(?:[~≈]|about|approx\.?|ca\.?) ?\d|\d ?[+*]+$|^[\d.,]+ ?[-–] ?[\d.,]+$/.test(cell))
    return `${cause}. Write it as the other cells are written.`;
  const fix = MAY_BE_ZERO.test(cell) ? "Write 0 if it means that" : "Fix the cell";
  return remedied(`${cause}.`, fix, { reading: { missing: [cell] }, note: "if it means that nothing was recorded" });
}
