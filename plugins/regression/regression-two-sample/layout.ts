// Which rows train, which are judged, and where the local tests are made.
import {
  type Design,
  type Kernel,
  type Matrix,
  quoted,
  range,
  Refusal,
  remedied,
  type RunContext,
  shuffleWithinGroups,
  sliceRows,
  stackRows,
  takeRows,
  type TwoSamples,
  waysOut,
} from "nullbench/plugin";
import { requirePermutable, splitByDesign } from "nullbench/unstable";
import type { Plan } from "./options.js";

export interface Layout {
  readonly training: Matrix;
  /** y: 1 for a training row of the second group, else 0. */
  readonly labels: Float64Array;
  /** Of the training rows, whose labels are permuted. */
  readonly design: Design;
  readonly distance: Kernel;
  /** π */
  readonly share: number;
  /** Where the regressor is evaluated: the rows that the global statistic averages over, then any further points. */
  readonly at: Matrix;
  readonly judged: number;
  /** The points of the local tests, as rows of `at`. */
  readonly places: Int32Array;
  /** The same points in the columns' own units. */
  readonly original: Matrix;
  /** And as pooled rows, unless they come from a table of their own. */
  readonly rows?: Int32Array;
}

const FEWEST_TO_SPLIT = 4;

function divide(samples: TwoSamples, points: Matrix, { split, shuffle }: Plan, context: RunContext) {
  const small = samples.groups.find(({ data }) => data.rows < FEWEST_TO_SPLIT);
  if (split && small) {
    throw new Refusal(
      remedied(
        `Group ${quoted(small.name)} has ${small.data.rows} rows, and split=true needs at least ${FEWEST_TO_SPLIT}.`,
        { options: { split: false } },
      ),
    );
  }
  if (!split) {
    const all = { ...shuffleWithinGroups(samples, points, false, context), design: context.design };
    return [all, all];
  }
  const [training, judged] = splitByDesign(samples, points, { fraction: 0.5, shuffle }, context);
  requirePermutable(training.design, waysOut({ options: { split: false } }));
  if (training.rows.length < FEWEST_TO_SPLIT)
    throw new Refusal(
      remedied(`With split=true only ${training.rows.length} rows would train, since subjects are kept whole.`, {
        options: { split: false },
      }),
    );
  return [training, judged];
}

export function layOut(samples: TwoSamples, plan: Plan, context: RunContext): Layout {
  const ignoresUnits = plan.regressor === "forest" || plan.regressor === "lda";
  const { points, rescale } = context.geometry.space(samples, { ignoresUnits });
  const [training, judged] = divide(samples, points, plan, context);
  const [sizeX, sizeY] = training.groups.map(({ rows }) => rows.length);
  const fit = {
    training: training.points,
    labels: new Float64Array(sizeX + sizeY).fill(1, sizeX),
    design: training.design,
    distance: context.geometry.distance(),
    share: sizeY / (sizeX + sizeY),
    judged: judged.rows.length,
  };
  const table = samples.tables.points;
  if (table && !plan.local)
    throw new Refusal(
      remedied("The table of points is for the local tests.", "leave it out", { options: { local: true } }),
    );
  if (table) {
    const original = table.points;
    const places = range(original.rows).map((point) => fit.judged + point);
    return { ...fit, at: stackRows(judged.points, rescale(original)), places, original };
  }
  if (!plan.local) return { ...fit, at: judged.points, places: range(0), original: sliceRows(points, 0, 0) };
  const placeOf = new Int32Array(points.rows).fill(-1);
  judged.rows.forEach((row, place) => (placeOf[row] = place));
  const rows = samples.fileOrder().filter((row) => placeOf[row] >= 0);
  const places = rows.map((row) => placeOf[row]);
  return { ...fit, at: judged.points, places, original: takeRows(samples.pooled, rows), rows };
}
