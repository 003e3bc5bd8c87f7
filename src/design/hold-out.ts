// Which rows train a model, and which test with it.
import { type Random, range } from "../numerics/random.js";
import type { StructuredDesign } from "./design.js";
import { classesOf, rowsOfSubjects } from "./units.js";

/**
 * Splits whole subjects, so that none is on both sides: of each class, `fraction` trains. A stratum that has a class
 * of one subject cannot be split so, and goes whole to one side. The first subjects train unless they are shuffled by
 * `random`, which a series never is. Each part's rows go upwards.
 */
export function splitSubjects(
  design: StructuredDesign,
  fraction: number,
  random?: Random,
): [training: Int32Array, test: Int32Array] {
  const classes = classesOf(design);
  const chance = design.structure.series ? undefined : random;
  const chosen = (list: Int32Array, place: number) =>
    (chance?.fork(place).shuffle(list.slice()) ?? list).subarray(0, Math.floor(fraction * list.length));

  const lone = new Set(classes.filter(({ subjects }) => subjects.length === 1).map(({ stratum }) => stratum));
  // A stratum that is all there is cannot go whole to one side, so there a lone subject is simply tested.
  const whole = design.structure.strata > 1 ? lone : new Set<number>();
  const trainingStrata = new Set(chosen(Int32Array.from(whole), classes.length));
  const trains = new Uint8Array(design.structure.subjects);
  classes.forEach(({ stratum, subjects }, place) => {
    const own = !whole.has(stratum) ? chosen(subjects, place) : trainingStrata.has(stratum) ? subjects : [];
    for (const subject of own) trains[subject] = 1;
  });
  const side = (wanted: number) =>
    rowsOfSubjects(
      design,
      range(trains.length).filter((subject) => trains[subject] === wanted),
    );
  return [side(1), side(0)];
}
