import { hasTextLines } from "../table/table.js";
import { checkRequest } from "./check-request.js";
import { designHints } from "./guess-design.js";
import { samples } from "./samples.js";
import type { Input, Samples } from "./types.js";

/** One sample whose order is what is tested. Its rows stand in file order, and the design says how they follow in time. */
export interface Sequence extends Samples {
  /** With `--series`: that column, and each row's value in it. Dates are seconds since 1970. */
  readonly times?: { readonly column: string; readonly values: Float64Array; readonly dated: boolean };
  /** A column that looks as if it could be given to `--series`. */
  readonly likelyTime?: string;
  /** What a place in this kind of file is called. */
  readonly placeWord: "line" | "row";
}

/** Numeric columns over rows that follow one another. It has no groups, and of the designs only a series suits it. */
export function sequence({ minRows }: { readonly minRows: number }): Input<Sequence> {
  const general = samples({ minRows, minGroups: 1, maxGroups: 1 });
  const spec = {
    ...general.spec,
    summary: "One or more numeric columns, over rows that stand in order.",
    roles: general.spec.roles.filter(({ name }) => name === "columns"),
  };
  return {
    spec,
    guess: (tables) => general.guess(tables),
    build(request) {
      const built = general.build({ ...request, roles: checkRequest(spec, request) });
      const time = request.designFields?.[0].at(0);
      const times = time?.values && {
        column: time.column.name,
        values: Float64Array.from(built.parts![0].rows, (row) => time.values[row]),
        dated: time.column.type === "date",
      };
      const likelyTime = designHints(request.tables).time;
      const placeWord = hasTextLines(request.tables[0]) ? "line" : "row";
      return { ...built, ordered: true, data: { ...built.data, times, likelyTime, placeWord } };
    },
  };
}
