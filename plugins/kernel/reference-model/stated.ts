// The model whose parameters the options state.
import {
  type Context,
  createMatrix,
  formatNumber,
  listedInQuotes,
  type OptionFile,
  Refusal,
  remedied,
  sum,
} from "nullbench/plugin";
import { readLogDensity } from "./formula.js";
import { type Level, NumberObject } from "./json.js";
import type { Distribution } from "./models/distribution.js";
import { modelOptions, type ModelSettings } from "./options.js";
import {
  positiveDefinite,
  statedCovariance,
  statedVariances,
  statedVector,
  symmetricMatrix,
  variancesFromSd,
} from "./parameters.js";

const WEIGHT_TOLERANCE = 1e-6;

// A result's `details.model` can be used as a file.
const HARMLESS_KEYS = ["family", "fitted"];

function jsonOf({ model, modelFile, modelJson }: ModelSettings): OptionFile {
  if (modelFile && modelJson) throw new Refusal("Both modelFile and modelJson are given. Leave out one of them.");
  if (modelFile || modelJson) return modelFile ?? { name: "modelJson", text: modelJson };
  const other = model === "rbm" ? [] : [{ options: { fit: true } }];
  throw new Refusal(remedied(`model=${model} needs its parameters.`, "give modelFile or modelJson", ...other));
}

function readMixture(json: NumberObject, file: string, column: Required<Level>): Distribution {
  const size = column.length;
  const weights = json.numbers("weights", { each: "component" });
  if (weights.some((weight) => weight <= 0) || Math.abs(sum(weights) - 1) > WEIGHT_TOLERANCE) {
    throw new Refusal(
      `In ${file}, the weights must each be above 0 and add up to 1. They are ${weights.slice(0, 8).join(", ")}, and add up to ${formatNumber(sum(weights), 7)}.`,
    );
  }
  const component = { length: weights.length, each: "weight" };
  const means = json.numbers("means", component, column);
  const covariances = json.numbers("covariances", component, column, column);
  const components = weights.map((_, k) => {
    const subject = `In ${file}, covariances[${k}]`;
    return positiveDefinite(subject, {
      mean: Float64Array.from(means.slice(k * size, (k + 1) * size)),
      covariance: symmetricMatrix(subject, covariances.slice(k * size ** 2, (k + 1) * size ** 2), size),
    });
  });
  return { family: "gaussian-mixture", weights: Float64Array.from(weights), components };
}

function readBoltzmann(json: NumberObject, column: Required<Level>): Distribution {
  const hiddenBias = Float64Array.from(json.numbers("c", { each: "hidden unit" }));
  const couplings = createMatrix(column.length, hiddenBias.length);
  couplings.values.set(json.numbers("B", column, { length: hiddenBias.length, each: "entry of c" }));
  return { family: "rbm", couplings, visibleBias: Float64Array.from(json.numbers("b", column)), hiddenBias };
}

function readModelJson(settings: ModelSettings, columns: readonly string[], warn: Context["warn"]): Distribution {
  const file = jsonOf(settings);
  const isMixture = settings.model === "gaussian-mixture";
  const json = new NumberObject(file, isMixture ? ["weights", "means", "covariances"] : ["B", "b", "c"]);
  const column = { length: columns.length, each: `column (${listedInQuotes(columns, "and", 4)})` };
  const model = isMixture ? readMixture(json, file.name, column) : readBoltzmann(json, column);
  const ignored = json.otherKeys.filter((key) => !HARMLESS_KEYS.includes(key));
  if (ignored.length > 0) warn(`${file.name}: this model has no use for ${listedInQuotes(ignored)}.`);
  return model;
}

/** A bounded law is given as it is on the line. */
export function statedModel(settings: ModelSettings, columns: readonly string[], warn: Context["warn"]): Distribution {
  const { model: family } = settings;
  const size = columns.length;
  const vector = (option: "mean" | "scale" | "meanlog" | "shape" | "rate" | "shape1" | "shape2") =>
    statedVector(option, settings[option], size);
  const ellipsoid = () => {
    const numbers = variancesFromSd(settings, modelOptions.covariance.default, size);
    const [mean, covariance] = [vector("mean"), statedCovariance("covariance", numbers, size)];
    return positiveDefinite("The option covariance", { mean, covariance });
  };
  switch (family) {
    case "normal":
      return { family, ...ellipsoid() };
    case "student-t":
      return { family, df: settings.df, ...ellipsoid() };
    case "laplace":
      return { family, mean: vector("mean"), scale: vector("scale") };
    case "log-normal":
      return { family: "normal", mean: vector("meanlog"), covariance: statedVariances("sdlog", settings.sdlog, size) };
    // The exponential and the uniform law take no shapes, and so have the default of 1.
    case "exponential":
    case "gamma":
      return { family: "log-gamma", shape: vector("shape"), rate: vector("rate") };
    case "uniform":
    case "beta":
      return { family: "logit-beta", shape1: vector("shape1"), shape2: vector("shape2") };
    case "gaussian-mixture":
    case "rbm":
      return readModelJson(settings, columns, warn);
    case "expression":
      return { family, formula: readLogDensity(settings.logDensity, columns) };
  }
}
