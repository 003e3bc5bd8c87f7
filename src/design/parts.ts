// Parts of a design's rows: whether one can be permuted, and how the training part is split again.
import type { Message } from "../message.js";
import type { Random } from "../numerics/random.js";
import { Refusal } from "../refusal.js";
import { joinMessages } from "../remedy.js";
import { counted } from "../wording.js";
import { designOfRows } from "./build.js";
import { type Design, isStructured, type StructuredDesign } from "./design.js";
import { countArrangements } from "./draws.js";
import { splitSubjects } from "./hold-out.js";

/** Refuses a part that a split has left with fewer arrangements than `fewest`. `wayOut` is a sentence. */
export function requirePermutable(part: Design, wayOut: Message, fewest = 2): void {
  if (!isStructured(part)) return;
  const count = part.sizes.includes(0) ? 1 : countArrangements(part);
  if (count >= fewest) return;
  throw new Refusal(
    joinMessages(
      `The split keeps subjects whole and follows the strata, which leaves the rows to be permuted with only ` +
        `${counted(count, "arrangement")}: too few for a test.`,
      wayOut,
    ),
  );
}

/**
 * Splits the training part again by whole subjects, into rows that fit a model and rows that judge it. A model that is
 * judged on subjects it has seen is rewarded for recognising them. There is no such split if a side would lack a group.
 */
export function splitForTuning(training: StructuredDesign, fraction: number, random: Random) {
  const [fitting, judging] = splitSubjects(training, fraction, random).map((rows) => ({
    rows,
    design: designOfRows(training, rows),
  }));
  return [fitting, judging].some(({ design }) => design.sizes.includes(0)) ? undefined : { fitting, judging };
}
