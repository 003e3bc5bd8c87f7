// From the options to a model, and to the rows and scores that a test works on.
import {
  columnScales,
  type ColumnScales,
  counted,
  createMatrix,
  defineResampler,
  type Detail,
  type Diagnostic,
  formatCount,
  listed,
  type Matrix,
  type NullData,
  type Random,
  Refusal,
  remedied,
  requireVariation,
  type ResamplingSettings,
  type RunContext,
  type Samples,
  type ScoredPoints,
  standardizeColumns,
  withPooled,
} from "nullbench/plugin";
import { warnIfDiscrete, warnIfMeanWasFitted, warnIfWeightsAreOff, weightsChart } from "./cautions.js";
import { describeModel } from "./describe.js";
import { warnIfDensityIsCut } from "./edges.js";
import type { Distribution } from "./models/distribution.js";
import { type Family, fitFamily } from "./models/fitting.js";
import { samplerOf } from "./models/sampling.js";
import { scoresOf } from "./models/scores.js";
import { FlatShape } from "./models/shape.js";
import { FITTABLE, type ModelSettings } from "./options.js";
import { dataOverModel } from "./picture.js";
import { requireFiniteDraws, requireUsableScores } from "./range.js";
import { statedModel } from "./stated.js";
import { fromLine, type Support, supportOf, toLine } from "./support.js";

/** Rows as a test sees them, on the whole line and standardized if that is on, and the model's scores on the same scale. */
export interface RescaledPoints extends ScoredPoints {
  /** Brings rows in the columns' own units to the scale of `points`. */
  readonly rescale: (rows: Matrix) => Matrix;
}

/** All that another thread needs to repeat the steps on fresh rows. */
interface Recipe {
  readonly model: Distribution;
  /** Present for a bounded law, whose `model` is that of its values on the line. */
  readonly support?: Support;
  /** Present if the model was fitted. */
  readonly family?: Family;
  readonly standardize: boolean;
  readonly rows: number;
  readonly columns: number;
}

/** The data, set against their model. */
export interface ModelledSample extends RescaledPoints {
  readonly data: Samples;
  /** What standardized the rows, if that is on. */
  readonly scales?: ColumnScales;
  /** The opposite of `rescale`. */
  readonly restore: (rows: Matrix) => Matrix;
  /** For `details.model`: the family, whether it was fitted, and its parameters. */
  readonly details: Readonly<Record<string, Detail>>;
  /** The model in words, with its parameters. */
  readonly law: string;
  /** For a verdict's `claim`. */
  readonly misfit: string;
  /** Charts that the model itself needs, whatever the test. */
  charts(): Diagnostic[];
  /** Fresh rows from the model, on the scale of `points`. A formula is refused, in the name of `option`. */
  draw(rows: number, random: Random, option: string): ScoredPoints;
  readonly recipe: Recipe;
}

/** `points` and `scores` are on the line. */
function scored(points: Matrix, scores: Matrix, scales?: ColumnScales, support?: Support): RescaledPoints {
  if (!scales) return { points, scores, rescale: (rows) => toLine(support, rows) };
  const { rows, columns, values } = scores;
  return {
    points: standardizeColumns(points, scales),
    scores: createMatrix(rows, columns, (i, k) => values[i * columns + k] * scales.deviations[k]),
    rescale: (others) => standardizeColumns(toLine(support, others), scales),
  };
}

const unstandardized = ({ rows, columns, values }: Matrix, { means, deviations }: ColumnScales) =>
  createMatrix(rows, columns, (i, k) => means[k] + deviations[k] * values[i * columns + k]);

function familyToFit({ model, df, components }: ModelSettings, { rows, columns }: Matrix): Family {
  if (model === "rbm" || model === "expression" || model === "uniform")
    throw new Refusal(`model=${model} cannot be fitted. Leave out fit=true, or choose ${listed(FITTABLE, "or")}.`);
  const hasCovariance = model === "normal" || model === "student-t" || model === "gaussian-mixture";
  const fewest = hasCovariance ? (model === "gaussian-mixture" ? components : 1) * (columns + 1) + 1 : 2;
  if (rows < fewest) {
    throw new Refusal(
      remedied(
        `fit=true needs at least ${formatCount(fewest)} rows for this model in ${counted(columns, "column")}, and there are ` +
          `${formatCount(rows)}.`,
        "choose fewer columns",
        { test: "kernel-normality", note: "which takes any number" },
      ),
    );
  }
  if (model === "gaussian-mixture") return { family: model, components };
  return model === "student-t" ? { family: model, df } : { family: model };
}

function fitAndScore(family: Family, points: Matrix, random: Random, progress?: (fraction: number) => void) {
  try {
    const model = fitFamily(family, points, random, progress);
    return { model, scores: scoresOf(model, points) };
  } catch (error) {
    if (!(error instanceof FlatShape)) throw error;
    throw new Refusal(
      `fit=true finds no ${family.family} model: a column is constant, or follows from the others, in all or most of the rows. Leave it out with --columns.`,
    );
  }
}

function requireSupport(data: Samples, { columns, values }: Matrix): void {
  const at = values.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return;
  const row = Math.floor(at / columns);
  const place = { file: data.files[0], line: data.origin(row).line };
  throw new Refusal(
    `${place.file}, line ${place.line}: the model's log density or its gradient is not finite at row ${row + 1} of those ` +
      "tested, so that row is outside the model's support. Check the model, or correct the row.",
    place,
  );
}

function requireSampler({ family }: Distribution, option: string): void {
  if (family !== "expression") return;
  throw new Refusal(`${option} draws rows from the model, and model=expression has no sampler. Leave that option out.`);
}

/** `points` are the data's rows on the line. */
function modelAndScores(
  data: Samples,
  points: Matrix,
  settings: ModelSettings,
  family: Family | undefined,
  context: RunContext,
) {
  const { warn, progress, random, design } = context;
  if (family) return fitAndScore(family, points, random.fork("fit"), (done) => progress("Fitting the model", done));
  const model = statedModel(settings, data.columns, warn);
  const scores = scoresOf(model, points, (done) => progress("Scoring the rows", done));
  if (model.family === "expression") requireSupport(data, scores);
  requireUsableScores(points, scores);
  if (model.family === "normal") warnIfMeanWasFitted(model, points, warn);
  if (model.family === "gaussian-mixture")
    warnIfWeightsAreOff(model, points, design.structure?.subjects ?? points.rows, warn);
  if (model.family === "expression") warnIfDensityIsCut(model.formula, data, warn);
  return { model, scores };
}

export function resolveModel(data: Samples, settings: ModelSettings, context: RunContext): ModelledSample {
  const { pooled, columns } = data;
  const { standardize, fit } = settings;
  requireVariation(pooled, columns);
  const family = fit ? familyToFit(settings, pooled) : undefined;
  const support = supportOf(data, settings, context.warn);
  const points = toLine(support, pooled);
  const { model, scores } = modelAndScores(data, points, settings, family, context);
  warnIfDiscrete(data, context.warn);
  // For its warning of uneven columns.
  if (!standardize) context.geometry.space({ data: points, columns });
  const scales = standardize ? columnScales(points) : undefined;

  return {
    ...scored(points, scores, scales, support),
    ...describeModel(model, support, settings),
    data,
    scales,
    recipe: { model, support, family, standardize, rows: pooled.rows, columns: pooled.columns },
    restore: (rows) => fromLine(support, scales ? unstandardized(rows, scales) : rows),
    charts: () => [
      ...(model.family === "gaussian-mixture" ? [weightsChart(model, pooled)] : []),
      ...dataOverModel(data, model, support),
    ],
    draw(rows, random, option) {
      requireSampler(model, option);
      const drawn = samplerOf(model, pooled.columns)(rows, random);
      const drawnScores = scoresOf(model, drawn);
      requireFiniteDraws(drawnScores);
      return scored(drawn, drawnScores, scales);
    },
  };
}

export function drawsFromModel(data: Samples, settings: ModelSettings, context: RunContext): NullData<Samples> {
  const { model, support, rows, columns } = resolveModel(data, settings, context).recipe;
  if (model.family === "expression")
    throw new Refusal("Rows would have to be drawn from the model, and model=expression has no sampler.");
  const drawRows = samplerOf(model, columns);
  return {
    method: `the rows were drawn afresh from the ${settings.fit ? "fitted " : ""}model`,
    draw: (random) => withPooled(data, fromLine(support, drawRows(rows, random))),
  };
}

export function defineBootstrap<Data>(
  name: string,
  statistic: (rows: RescaledPoints, data: Data, random: Random) => number,
): (sample: ModelledSample, data: Data, settings: ResamplingSettings) => Float64Array {
  const resample = defineResampler(name, ({ recipe, data }: { recipe: Recipe; data: Data }) => {
    const { model, support, family, standardize, rows, columns } = recipe;
    const drawRows = samplerOf(model, columns);
    return (random) => {
      const drawn = drawRows(rows, random.fork("rows"));
      const scores = family ? fitAndScore(family, drawn, random.fork("fit")).scores : scoresOf(model, drawn);
      return statistic(scored(drawn, scores, standardize ? columnScales(drawn) : undefined, support), data, random);
    };
  });
  return ({ recipe }, data, settings) => {
    requireSampler(recipe.model, "calibration=parametric-bootstrap");
    return resample({ recipe, data }, { ...settings, random: settings.random.fork("fresh rows") });
  };
}
