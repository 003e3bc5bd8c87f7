// Tunes both kernels on the training rows (Algorithm 1).
import { Adam, type Context, counted, type Matrix, warnWithRemedy } from "nullbench/plugin";
import { criterionOf } from "./criterion.js";
import { gradientsOf } from "./gradient.js";
import { gramOf, roomToHold } from "./gram.js";
import { type BlockKernel, type Family, isUsable, kernelOf, startOf } from "./kernels.js";
import type { Settings } from "./options.js";

const GRID = [-3, -1.5, 0, 1.5, 3].map((power) => power * Math.LN2);

/** Each block's parameters, with the best pair of widths on the grid. */
function searchGrid(families: readonly Family[], training: readonly Matrix[], context: Context): Float64Array[] {
  const pass = { threads: context.threads, stage: "Trying widths" };
  const [ofX, ofY] = families.map((family, block) =>
    GRID.map((logFactor) => {
      const start = startOf(family).fill(logFactor, 0, 1);
      return { start, gram: gramOf(kernelOf(family, start), training[block], pass) };
    }),
  );
  let best = { objective: -Infinity, starts: families.map(startOf) };
  for (const x of ofX) {
    for (const y of ofY) {
      const { objective } = criterionOf([x.gram, y.gram], context.alpha, pass);
      if (objective > best.objective) best = { objective, starts: [x.start, y.start] };
    }
  }
  return best.starts;
}

/** The final kernels, and J before each update. */
export function learnKernels(
  families: readonly Family[],
  training: readonly Matrix[],
  settings: Settings,
  context: Context,
): { kernels: BlockKernel[]; objective: number[] } {
  const { learn, gridSearch, steps, learningRate } = settings;
  const { alpha, threads, warn } = context;
  if (learn === "none") return { kernels: families.map((family) => kernelOf(family, startOf(family))), objective: [] };
  const searches = gridSearch && (learn === "width" || learn === "weights");
  const starts = searches ? searchGrid(families, training, context) : families.map(startOf);
  const optimizers = starts.map((start) => new Adam(start, learningRate));
  const current = () => families.map((family, block) => kernelOf(family, optimizers[block].parameters));

  const rooms = current().map(({ parts }, block) => roomToHold(training[block].rows, parts.length));
  const climb = (kernels: readonly BlockKernel[], stage: string) => {
    if (!kernels.every((kernel, block) => isUsable(kernel, training[block]))) return undefined;
    const pass = { threads, stage };
    const grams = kernels.map((kernel, block) => gramOf(kernel, training[block], pass, rooms[block]));
    const criterion = criterionOf(grams, alpha, pass);
    if (!Number.isFinite(criterion.objective)) return undefined;
    const gradients = gradientsOf(families, grams, criterion, { ...pass, alpha });
    return gradients.flat().every(Number.isFinite) ? { value: criterion.objective, gradients } : undefined;
  };

  const objective: number[] = [];
  let kernels = current();
  // The last pass only checks the parameters that the last update left.
  for (let step = 0; step <= steps; step++) {
    const tried = current();
    const found = climb(tried, `Learning the kernels (step ${step} of ${steps})`);
    if (!found) {
      warnWithRemedy(
        warn,
        `Learning stopped after ${counted(step, "step")}, where its criterion could no longer be computed. ` +
          "The test uses the last sound kernels.",
        "lower learningRate",
        { options: { learn: "none" } },
      );
      break;
    }
    kernels = tried;
    if (step === steps) break;
    objective.push(found.value);
    optimizers.forEach((optimizer, block) => optimizer.ascend(Float64Array.from(found.gradients[block])));
  }
  return { kernels, objective };
}
