// The bootstrap has only as much to go on as there are independent parts: rows, subjects or runs.
import { counted, quoted, Refusal, type RunContext, type Samples } from "nullbench/plugin";
import { isStructured, itemsInGroups } from "nullbench/unstable";

const FEWEST_SUBJECTS = 10;
const ROUGH_BELOW = 30;

export function partOf({ design: { structure } }: RunContext): "row" | "subject" | "run" {
  return structure?.series ? "run" : structure ? "subject" : "row";
}

/** Refuses a group with too few subjects or runs to draw from, and warns of one with few independent parts. */
export function checkIndependentParts({ groups }: Samples, context: RunContext): void {
  const { design, warn } = context;
  const part = partOf(context);
  const counts = isStructured(design) ? itemsInGroups(design) : design.sizes;
  const fewest = Math.min(...counts);
  const inGroup = groups.length > 1 ? " in a group" : "";
  if (part !== "row" && fewest < FEWEST_SUBJECTS) {
    const holder = groups.length > 1 ? `${quoted(groups[counts.indexOf(fewest)].name)} has` : "the data have";
    const length = design.structure?.series?.runs?.length;
    const ending = length
      ? ` of about ${counted(length, "row")}. A longer series is needed.`
      : ". More subjects are needed.";
    throw new Refusal(
      `The bootstrap draws whole ${part}s and needs at least ${FEWEST_SUBJECTS}${inGroup}, but ${holder} ${counted(fewest, part)}${ending}`,
    );
  }
  if (fewest < ROUGH_BELOW)
    warn(`With fewer than ${ROUGH_BELOW} ${part}s${inGroup}, the p-value is only a rough guide.`);
}
