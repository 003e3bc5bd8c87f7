// The paper's search for the bandwidth and ρ (appendix G.3), within the training rows.
import {
  type Context,
  defineTask,
  type Design,
  type Draws,
  type Kernel,
  largestIndices,
  mapTask,
  type Matrix,
  permutationsOf,
  Random,
  range,
  Refusal,
  remedied,
  resamplingPValue,
  sliceRows,
  splitGroups,
  takeRows,
  thisThread,
} from "nullbench/plugin";
import { independentRows, isStructured, splitForTuning } from "nullbench/unstable";
import { compareMapped, type Transport } from "./compare.js";
import { type Part, type Training, trainProjector } from "./train.js";

const SQUARED_WIDTHS = [0.5, 1, 2]; // a
const RHOS = [0.25, 0.5, 0.75];
const FITTING_TENTHS = 7;
export const TUNING_RESAMPLES = 99;
export const TUNING_CANDIDATES = SQUARED_WIDTHS.length * RHOS.length;

/** How many of a group's training rows fit the candidates; the others judge them. */
export const fittingRows = (rows: number): number => Math.floor((FITTING_TENTHS * rows) / 10);

/** Rows of both groups, with their design. */
interface DesignedPart extends Part {
  readonly design: Design;
}

const partOf = (points: Matrix, design: Design): DesignedPart => ({ points, sizeX: design.sizes[0], design });

function splitAgain({ points, sizeX, design }: DesignedPart, dimension: number, random: Random): DesignedPart[] {
  if (isStructured(design)) {
    const split = splitForTuning(design, FITTING_TENTHS / 10, random);
    if (!split || split.fitting.rows.length <= dimension)
      throw new Refusal(
        remedied("The training part has too few subjects or strata to be split again for tuning.", {
          options: { tune: false },
        }),
      );
    return [split.fitting, split.judging].map((part) => partOf(takeRows(points, part.rows), part.design));
  }
  const groups = [sliceRows(points, 0, sizeX), sliceRows(points, sizeX)].map((group) => ({
    points: group,
    rows: range(group.rows),
  }));
  return splitGroups({ groups }, fittingRows).map((part) =>
    partOf(part.points, independentRows(part.groups.map(({ rows }) => rows.length))),
  );
}

export interface Candidate {
  readonly kernel: Kernel;
  readonly rho: number;
}

interface Trial {
  readonly candidates: readonly Candidate[];
  readonly fitting: Part;
  readonly judging: Part;
  readonly settings: Training & { readonly transport: Transport };
  readonly draws: Draws;
}

// All candidates meet the same permutations, so that chance does not choose among them.
const judge = defineTask("kpw/tune", ({ candidates, fitting, judging, settings, draws }: Trial) => (item) => {
  const [{ kernel, rho }, random] = [candidates[item], new Random(draws.key)];
  const projector = trainProjector(kernel, fitting, { ...settings, rho }, { random, progress() {} });
  const mapped = projector.map(judging.points, thisThread);
  const compared = compareMapped(mapped, projector, settings.transport, draws, thisThread);
  return resamplingPValue(compared, compared.tolerance);
});

/** The first candidate with the smallest p-value. `median` is the kernel at the median bandwidth. */
export function tune(
  median: Kernel,
  training: DesignedPart,
  settings: Trial["settings"],
  { random, threads }: Pick<Context, "random" | "threads">,
): Candidate {
  const kernels =
    "bandwidth" in median
      ? SQUARED_WIDTHS.map((width) => ({ ...median, bandwidth: median.bandwidth * Math.sqrt(width / 2) }))
      : [median];
  const candidates = kernels.flatMap((kernel) => RHOS.map((rho) => ({ kernel, rho })));
  const [fitting, judging] = splitAgain(training, settings.dimension, random.fork("tuning split"));
  const draws = permutationsOf(judging.design, TUNING_RESAMPLES, random.fork("tune"));
  const data = { candidates, fitting, judging, settings, draws };
  const pValues = mapTask(threads, judge, { data, items: candidates.length, stage: "Tuning" });
  return candidates[
    largestIndices(
      pValues.map((pValue) => -pValue),
      1,
    )[0]
  ];
}
