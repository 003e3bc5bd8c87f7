// The order in which the rows are bet on, and its cut into batches.
import {
  counted,
  formatCount,
  joinMessages,
  quoted,
  type Random,
  Refusal,
  remedied,
  type TwoSamples,
  waysOut,
} from "nullbench/plugin";

export const FEWEST_IN_BATCH = 4;
const FEWEST_OF_GROUP = 2;

export interface Sequence {
  /** The study's label; absent when there are no studies. */
  readonly study?: string;
  /** Rows of `samples.pooled`. */
  readonly rows: Int32Array;
  /** For each of them, 0 for X and 1 for Y. */
  readonly labels: Uint8Array;
  /** Where each batch ends. */
  readonly ends: readonly number[];
}

/** Two files have no common order, so each one's rows are spread evenly over the whole. */
function interleave(rows: readonly number[], startOfY: number): number[] {
  const [x, y] = [rows.filter((row) => row < startOfY), rows.filter((row) => row >= startOfY)];
  let [i, j] = [0, 0];
  const xIsNext = () => j === y.length || (i < x.length && (2 * i + 1) * y.length <= (2 * j + 1) * x.length);
  return rows.map(() => (xIsNext() ? x[i++] : y[j++]));
}

function rowsByStudy(samples: TwoSamples): Map<string | undefined, number[]> {
  const studies = new Map<string | undefined, number[]>();
  for (const row of samples.fileOrder()) {
    const study = samples.labels.study?.[row];
    if (!studies.has(study)) studies.set(study, []);
    studies.get(study)!.push(row);
  }
  return studies;
}

const inStudy = (study?: string) => (study === undefined ? "" : ` of study ${quoted(study)}`);

function requireFullBatches(rows: number, batches: number, study?: string): void {
  const most = Math.floor(rows / FEWEST_IN_BATCH);
  if (batches <= most) return;
  throw new Refusal(
    remedied(
      `The ${counted(rows, "row")}${inStudy(study)} cannot fill ${formatCount(batches)} batches of at least ${FEWEST_IN_BATCH} rows.`,
      most >= 2 ? { options: { batches: most }, or: "fewer" } : "add rows, or leave that study out",
    ),
  );
}

function requireBothGroups({ groups }: TwoSamples, { study, labels, ends }: Sequence, shuffle: boolean): void {
  groups.forEach(({ name }, group) => {
    const count = labels.subarray(0, ends[0]).filter((label) => label === group).length;
    if (count >= FEWEST_OF_GROUP) return;
    const advice = shuffle
      ? "Use fewer batches, or more rows of that group."
      : waysOut({
          words: "a file that is sorted by group needs shuffle=true",
          offers: [{ options: { shuffle: true } }],
        });
    throw new Refusal(
      joinMessages(
        `The first batch${inStudy(study)} has ${counted(count, "row")} of ${quoted(name)}, and the classifier needs at least ${FEWEST_OF_GROUP} to learn from.`,
        advice,
      ),
    );
  });
}

/** One sequence for each study, or one for all rows. Shuffling pools the groups, since the proof takes labels as drawn freely. */
export function sequencesOf(
  samples: TwoSamples,
  { batches, shuffle }: { readonly batches: number; readonly shuffle: boolean },
  random: Random,
): Sequence[] {
  const arrivalOf = (own: number[]) => (samples.groupColumn === undefined ? interleave(own, samples.y.start) : own);
  return Array.from(rowsByStudy(samples), ([study, own], index) => {
    requireFullBatches(own.length, batches, study);
    // eslint-disable-next-line no-restricted-syntax -- It is the order in which the rows arrive, and no null draw.
    const rows = shuffle ? random.fork(index).shuffle(Int32Array.from(own).sort()) : Int32Array.from(arrivalOf(own));
    const labels = Uint8Array.from(rows, (row) => Number(row >= samples.y.start));
    const ends = Array.from({ length: batches }, (_, batch) => Math.floor(((batch + 1) * rows.length) / batches));
    const sequence = { study, rows, labels, ends };
    requireBothGroups(samples, sequence, shuffle);
    return sequence;
  });
}
