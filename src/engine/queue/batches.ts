// How a test's runs are cut into jobs. The cut depends on the request alone, so a second attempt finds the first's results.
import { clamp } from "../../numerics/vectors.js";
import type { RunsRequest, Variation } from "../studies/jobs.js";

// Long beside the cost of a job, and short beside what a lost one wastes.
const AIMED_SECONDS = 0.25;

// Enough jobs to load the workers evenly, and few enough to ask about them all at once.
const FEWEST_JOBS = 64;
const MOST_JOBS = 5000;

export function cutIntoBatches({ variations, cost }: Pick<RunsRequest, "variations" | "cost">): Variation[][] {
  const { length } = variations;
  const size = clamp(
    Math.floor(AIMED_SECONDS / cost.seconds),
    Math.ceil(length / MOST_JOBS),
    Math.ceil(length / FEWEST_JOBS),
  );
  return Array.from({ length: Math.ceil(length / size) }, (_, batch) =>
    variations.slice(batch * size, (batch + 1) * size),
  );
}
