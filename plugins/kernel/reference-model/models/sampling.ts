import { createMatrix, dot, type Matrix, type Random } from "nullbench/plugin";
import { requireFiniteDraws } from "../range.js";
import { drawGamma, drawLogGamma } from "./bounded.js";
import type { BoltzmannMachine, Distribution } from "./distribution.js";
import { Shape, softmaxInPlace } from "./shape.js";

export const GIBBS_SWEEPS = 2000;

/** Up to this many hidden units, all their states are listed, and rows are drawn exactly and at once. */
export const MOST_LISTED_UNITS = 16;

/** Writes one row to `target`, from `at` on. */
type RowDrawer = (target: Float64Array, at: number, random: Random) => void;

/** Makes a function that draws an index with the given chances. */
function indexDrawer(chances: Float64Array): (random: Random) => number {
  let total = 0;
  const cumulative = chances.map((chance) => (total += chance));
  return (random) => {
    const level = total * random.uniform();
    let [low, high] = [0, chances.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > level) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

function boltzmannDrawer({ couplings, visibleBias, hiddenBias }: BoltzmannMachine): RowDrawer {
  const { rows: visible, columns: hidden, values } = couplings;
  const units = new Float64Array(hidden);
  const centreOf = (j: number) => {
    let pull = 0;
    for (let unit = 0; unit < hidden; unit++) pull += values[j * hidden + unit] * units[unit];
    return visibleBias[j] + pull / 2;
  };
  const drawVisible: RowDrawer = (target, at, random) => {
    for (let j = 0; j < visible; j++) target[at + j] = centreOf(j) + random.normal();
  };

  if (hidden <= MOST_LISTED_UNITS) {
    // With x integrated out, p(u) ∝ exp(cᵀu + ½|b + ½Bu|²).
    const setUnits = (state: number) => units.forEach((_, unit) => (units[unit] = (state >> unit) & 1 ? 1 : -1));
    const chances = new Float64Array(2 ** hidden).map((_, state) => {
      setUnits(state);
      return visibleBias.reduce((total, _, j) => total + centreOf(j) ** 2 / 2, dot(hiddenBias, units));
    });
    softmaxInPlace(chances);
    const drawState = indexDrawer(chances);
    return (target, at, random) => {
      setUnits(drawState(random));
      drawVisible(target, at, random);
    };
  }

  return (target, at, random) => {
    for (let j = 0; j < visible; j++) target[at + j] = random.normal();
    for (let sweep = 0; sweep < GIBBS_SWEEPS; sweep++) {
      for (let unit = 0; unit < hidden; unit++) {
        let field = 2 * hiddenBias[unit];
        for (let j = 0; j < visible; j++) field += values[j * hidden + unit] * target[at + j];
        units[unit] = random.uniform() * (1 + Math.exp(-field)) < 1 ? 1 : -1;
      }
      drawVisible(target, at, random);
    }
  };
}

function rowDrawerOf(model: Distribution): RowDrawer {
  switch (model.family) {
    case "normal":
    case "student-t": {
      const shape = new Shape(model);
      if (model.family === "normal") return (target, at, random) => shape.draw(target, at, random);
      // Under a tiny df the χ² can round to 0, and the row would be infinite.
      const chiSquared = (random: Random) => Math.max(1e-100, 2 * drawGamma(model.df / 2, random));
      return (target, at, random) => shape.draw(target, at, random, Math.sqrt(model.df / chiSquared(random)));
    }
    case "laplace":
      return (target, at, random) => {
        for (let j = 0; j < model.mean.length; j++)
          target[at + j] = model.mean[j] + model.scale[j] * Math.log((1 - random.uniform()) / (1 - random.uniform()));
      };
    case "log-gamma":
      return (target, at, random) =>
        model.shape.forEach((shape, j) => (target[at + j] = drawLogGamma(shape, random) - Math.log(model.rate[j])));
    case "logit-beta":
      return (target, at, random) =>
        model.shape1.forEach(
          (shape, j) => (target[at + j] = drawLogGamma(shape, random) - drawLogGamma(model.shape2[j], random)),
        );
    case "gaussian-mixture": {
      const shapes = model.components.map((component) => new Shape(component));
      const drawComponent = indexDrawer(model.weights);
      return (target, at, random) => shapes[drawComponent(random)].draw(target, at, random);
    }
    case "rbm":
      return boltzmannDrawer(model);
    case "expression":
      throw new TypeError("No rows can be drawn from a formula.");
  }
}

/** Makes a function that draws independent rows from a law of so many columns. */
export function samplerOf(model: Distribution, columns: number): (rows: number, random: Random) => Matrix {
  const drawRow = rowDrawerOf(model);
  return (rows, random) => {
    const drawn = createMatrix(rows, columns);
    for (let row = 0; row < rows; row++) drawRow(drawn.values, row * columns, random);
    requireFiniteDraws(drawn);
    return drawn;
  };
}
