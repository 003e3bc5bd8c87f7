import { blocks } from "./blocks.js";
import { columns } from "./columns.js";
import { either } from "./either.js";
import { model } from "./model.js";
import { comparisons } from "./preferences/comparisons.js";
import { rankings } from "./preferences/rankings.js";
import { events } from "./networks/events.js";
import { interactions } from "./networks/interactions.js";
import { networks } from "./networks/networks.js";
import { samples, twoSamples } from "./samples.js";

/** The kinds of input that a test can declare. */
export const inputs = {
  twoSamples,
  samples,
  blocks,
  columns,
  model,
  comparisons,
  rankings,
  events,
  interactions,
  networks,
  either,
};
