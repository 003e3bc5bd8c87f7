// A law's score is the gradient of its log density, which needs no normalising constant.
import { createMatrix, type Matrix, rowOf, sigmoid } from "nullbench/plugin";
import { differentiate, type Formula } from "nullbench/unstable";
import type { BoltzmannMachine, Distribution, Ellipsoid, Mixture } from "./distribution.js";
import { Shape, softmaxInPlace } from "./shape.js";

/** Writes the score at one row of `points` to the same row of `scores`, which holds zeros. */
type Scorer = (points: Matrix, scores: Matrix, row: number) => void;

/** `weightAt` takes the squared Mahalanobis distance. */
function ellipticalScorer(ellipsoid: Ellipsoid, weightAt: (square: number) => number): Scorer {
  const shape = new Shape(ellipsoid);
  return ({ columns, values }, scores, row) =>
    shape.addPull(scores.values, row * columns, -weightAt(shape.whiten(values, row * columns)));
}

/** For a law of independent columns. */
function columnScorer(scoreAt: (value: number, column: number) => number): Scorer {
  return ({ columns, values }, scores, row) => {
    for (let j = 0, at = row * columns; j < columns; j++, at++) scores.values[at] = scoreAt(values[at], j);
  };
}

/** Which component a row comes from. `weigh` overwrites `shares`, and returns the row's log density plus a constant. */
export function componentShares({ weights, components }: Mixture) {
  const shapes = components.map((component) => new Shape(component));
  const offsets = weights.map((weight, k) => Math.log(weight) - shapes[k].logVolume);
  const shares = new Float64Array(weights.length);
  const weigh = ({ columns, values }: Matrix, row: number) => {
    for (let k = 0; k < shares.length; k++) shares[k] = offsets[k] - shapes[k].whiten(values, row * columns) / 2;
    return softmaxInPlace(shares);
  };
  return { shapes, shares, weigh };
}

function mixtureScorer(mixture: Mixture): Scorer {
  const { shapes, shares, weigh } = componentShares(mixture);
  return (points, scores, row) => {
    weigh(points, row);
    for (let k = 0; k < shapes.length; k++) shapes[k].addPull(scores.values, row * points.columns, -shares[k]);
  };
}

function boltzmannScorer({ couplings, visibleBias, hiddenBias }: BoltzmannMachine): Scorer {
  const hidden = hiddenBias.length;
  return ({ columns, values }, scores, row) => {
    const at = row * columns;
    for (let j = 0; j < columns; j++) scores.values[at + j] = visibleBias[j] - values[at + j];
    for (let unit = 0; unit < hidden; unit++) {
      let field = 0;
      for (let j = 0; j < columns; j++) field += couplings.values[j * hidden + unit] * values[at + j];
      const pull = Math.tanh(field / 2 + hiddenBias[unit]) / 2;
      for (let j = 0; j < columns; j++) scores.values[at + j] += couplings.values[j * hidden + unit] * pull;
    }
  };
}

function formulaScorer(formula: Formula): Scorer {
  const evaluate = differentiate(formula);
  return (points, scores, row) => {
    const gradient = rowOf(scores, row);
    if (!Number.isFinite(evaluate(rowOf(points, row), gradient))) gradient.fill(NaN);
  };
}

function scorerOf(model: Distribution): Scorer {
  switch (model.family) {
    case "normal":
      return ellipticalScorer(model, () => 1);
    case "student-t":
      return ellipticalScorer(model, (square) => (model.df + model.mean.length) / (model.df + square));
    case "laplace":
      return columnScorer((value, j) => Math.sign(model.mean[j] - value) / model.scale[j]);
    case "log-gamma":
      return columnScorer((place, j) => model.shape[j] - model.rate[j] * Math.exp(place));
    case "logit-beta":
      return columnScorer((place, j) => model.shape1[j] * sigmoid(-place) - model.shape2[j] * sigmoid(place));
    case "gaussian-mixture":
      return mixtureScorer(model);
    case "rbm":
      return boltzmannScorer(model);
    case "expression":
      return formulaScorer(model.formula);
  }
}

/** Makes a function that overwrites `scores` with the score at each row. Outside the law's support it is not finite. */
export function scoreWriter(model: Distribution) {
  const score = scorerOf(model);
  return (points: Matrix, scores: Matrix, progress?: (fraction: number) => void): Matrix => {
    scores.values.fill(0);
    for (let row = 0; row < points.rows; row++) {
      if (row % 4096 === 0) progress?.(row / points.rows);
      score(points, scores, row);
    }
    return scores;
  };
}

export const scoresOf = (model: Distribution, points: Matrix, progress?: (fraction: number) => void): Matrix =>
  scoreWriter(model)(points, createMatrix(points.rows, points.columns), progress);
