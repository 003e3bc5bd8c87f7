// An input whose rows are compared by the distance that the user chose.
import { DISTANCES_TABLE } from "../../geometry/distance-names.js";
import {
  allowsAlign,
  type ChosenDistance,
  comparesAmounts,
  metricOf,
  nameForSet,
  seesCoding,
} from "../../geometry/distances.js";
import { leadingCoordinates } from "../../numerics/coordinates.js";
import type { Matrix } from "../../numerics/matrix.js";
import { Refusal } from "../../refusal.js";
import { remedied } from "../../remedy.js";
import { counted, quoted } from "../../wording.js";
import { type KnownData, variablesOf } from "../kinds.js";
import type { BuiltInput, Input, InputRequest } from "../types.js";
import { readDistanceMatrix } from "./matrix.js";
import { buildOnMatrix } from "./ready-made.js";

const FEWEST_FOR_CORRELATION = 3;
const STAND_IN_COORDINATES = 4;

function checkDistance(distance: ChosenDistance, standardize: boolean, align: boolean): void {
  const { name, columns, text = [] } = distance;
  const coded = text.find((variable) => variable !== undefined);
  if (coded !== undefined && !seesCoding(name) && name !== "gower")
    throw new Refusal(
      remedied(`Column ${quoted(coded)} is text, and distance=${name} takes only numbers.`, "leave it out", {
        options: { distance: "gower" },
      }),
    );
  if (name === "correlation" && columns.length < FEWEST_FOR_CORRELATION) {
    throw new Refusal(
      `distance=correlation needs at least ${FEWEST_FOR_CORRELATION} columns, and got ${columns.length}. Name more, or choose another distance.`,
    );
  }
  if (standardize && comparesAmounts(distance)) {
    throw new Refusal(
      `standardize cannot be used with distance=${name}, since it would make amounts negative. Leave it out. ` +
        "--transform sqrt or log1p evens out amounts, and distance=gower puts measurements on one scale.",
    );
  }
  if (align && !allowsAlign(distance)) {
    const cause = distance.matrix
      ? "--table distances, which has no means to take off"
      : `distance=${name}, since it would make amounts negative`;
    throw new Refusal(`--align cannot be used with ${cause}. Leave it out: the design still holds.`);
  }
}

function columnsOfSets(data: KnownData): (readonly string[])[] {
  if (data.kind === "samples") return [data.columns];
  if (data.kind === "blocks") return data.blocks.map(({ columns }) => columns);
  throw new Error("options.distance needs an input of groups or of blocks.");
}

function buildWithDistances<Data>(input: Input<Data>, request: InputRequest, align: boolean): BuiltInput<Data> {
  const { distanceNames: typed = [], options = {} } = request;
  const { [DISTANCES_TABLE]: side, ...sideTables } = request.sideTables;
  const hasMatrix = DISTANCES_TABLE in request.sideTables;
  const built = hasMatrix ? buildOnMatrix(input, { ...request, sideTables }, side) : input.build(request);
  const sets = columnsOfSets(built.data as KnownData);
  const names = hasMatrix && typed.length > 1 ? [typed[0], ...typed] : typed;
  if (names.length > 1 && names.length !== sets.length) {
    throw new Refusal(
      `The option distance has ${typed.length} names, and there are ${counted(sets.length, "block")}. Give one name for all, or one for each.`,
    );
  }
  const distances = sets.map((columns, place): ChosenDistance =>
    hasMatrix && place === 0
      ? { name: "ready-made", columns, matrix: readDistanceMatrix(side).matrix }
      : { name: nameForSet(names, place), columns, text: built.text?.[place] },
  );
  for (const distance of distances) checkDistance(distance, options.standardize === true, align);
  return distances.every(({ name }) => name === "euclidean")
    ? built
    : {
        ...built,
        distances,
        size: { ...built.size, metric: distances.map(metricOf).find((metric) => metric !== undefined) },
      };
}

/** The input, taking the option `distance` and the side table of ready-made distances. `align` is the request's. */
export function withDistances<Data>(input: Input<Data>, align = false): Input<Data> {
  return { ...input, build: (request) => buildWithDistances(input, request, align) };
}

/** The variables, for a step that looks at their values. Ready-made distances have none, so their leading coordinates stand in. */
export function measurementsOf({ data, distances }: Pick<BuiltInput<unknown>, "data" | "distances">): Matrix[] {
  return variablesOf(data as KnownData).map((variables, place) => {
    const listed = distances?.[place].matrix;
    return listed ? leadingCoordinates(variables, { listed }, STAND_IN_COORDINATES) : variables;
  });
}
