// The wild bootstrap of a lone sample: a fair sign for each subject, which all its rows share.
import { createBuffer } from "../numerics/matrix.js";
import { rowsInWord, type Splits, splitsBytes, storeDraw } from "../numerics/pairs/splits.js";
import { Random } from "../numerics/random.js";
import { type Design, rowsIn, type Structure } from "./design.js";
import { type Draws, permutationsOf } from "./draws.js";

/** `resamples` random choices of signs or, if the user gave a design that has no more than that, each of them once. */
export function signFlipsOf(design: Design, resamples: number, random: Random): Draws {
  if (design.sizes.length > 1 || design.blocks > 1) throw new Error("Only a lone sample has a sign for each subject.");
  return permutationsOf(design, resamples, random);
}

function spreadOverRows(ofRows: Int32Array, ofSubjects: Int32Array, { subjectOf }: Structure): void {
  // Changing all signs changes no form, so the first subject keeps its own. Rounding then cannot break that tie.
  const first = ofSubjects[0] & 1;
  for (let word = 0, row = 0; word < ofRows.length; word++) {
    let flipped = 0;
    for (const end = Math.min(row + 32, subjectOf.length); row < end; row++)
      flipped |= (((ofSubjects[subjectOf[row] >> 5] >>> subjectOf[row]) & 1) ^ first) << row;
    ofRows[word] = flipped;
  }
}

/** For each draw but the observed one, the rows whose sign changes, up to a change of all signs. */
export function signsOf({ design, count, enumerated, key, skipped = 0 }: Draws): Splits {
  const [rows, { structure }, streams] = [rowsIn(design), design, new Random(key)];
  const subjects = structure?.subjects ?? rows;
  const [ofSubjects, ofRows] = [subjects, rows].map((bits) => new Int32Array(Math.ceil(bits / 32)));
  const words = new Int32Array(createBuffer(splitsBytes(rows, count)));
  for (let index = 0; index < count; index++) {
    // Released seeds depend on these streams being numbered from 0.
    const stream = streams.fork(index);
    for (let word = 0; word < ofSubjects.length; word++)
      ofSubjects[word] = enumerated ? skipped + index + 1 : stream.bits() & rowsInWord(word, subjects);
    if (structure) spreadOverRows(ofRows, ofSubjects, structure);
    storeDraw(words, count, index, structure ? ofRows : ofSubjects);
  }
  return { rows, size: 0, draws: count, marked: "x", words };
}
