import { options, Refusal, remedied } from "nullbench/plugin";
import { stoppable } from "nullbench/unstable";
import { modelCost } from "./cost.js";
import { nameValues } from "./describe.js";
import { modelInput } from "./input.js";
import { modelOptions } from "./options.js";
import { statedCovariance, statedVector, variancesFromSd } from "./parameters.js";
import { defineBootstrap, drawsFromModel, resolveModel } from "./resolve.js";

export type { ModelledSample } from "./resolve.js";

const REFITTING = "parametric-bootstrap";
const REFITTING_RESAMPLES = 199;

/** The laws that a test of fit can set the rows against, with their options, checks and warnings. */
export const referenceModel = {
  /** `model` and its parameters. Spread them into your options, beside `standardize`. */
  options: modelOptions,

  /** One sample. With a formula for a model, the variables are the columns that it names. */
  input: modelInput,

  /** Reads or fits the model, and finds its score at each row. */
  resolve: resolveModel,

  /** For your test's `nullData`: rows drawn from the model, fitted first if `fit` is on. */
  nullData: drawsFromModel,

  /** What `resolve` takes, with a bootstrap that draws so many rows in all. */
  cost: modelCost,

  /**
   * Makes the parametric bootstrap of a statistic, which must repeat each of your steps that looks at the data. Its rows
   * are fresh from the model, which is fitted to them again if it was fitted. Call this at the top level of a module.
   */
  defineBootstrap,

  /** The options `calibration` and `resamples` of a test that has that bootstrap beside its own calibrations. */
  calibrationOptions: <const Own extends string>(own: readonly Own[], help: string, resamples: number) => ({
    calibration: options.calibration(["auto", ...own, REFITTING], {
      default: "auto",
      help: `${help} ${REFITTING} repeats the whole test on rows drawn from the model: it is slow, exact for a stated model, and the only choice with \`fit\`.`,
    }),
    resamples: stoppable(
      options.integer({
        default: "auto",
        words: ["auto"],
        min: 1,
        max: 10_000_000,
        label: "Number of resamples",
        help: `How many random draws the p-value is counted from. auto is ${resamples}, or ${REFITTING_RESAMPLES} for the parametric bootstrap.`,
      }),
    ),
  }),

  /** Those two options with `usual` in place of auto. A fitted model is refused any calibration but the bootstrap. */
  calibration<Own extends string>(
    given: { calibration: Own | "auto" | typeof REFITTING; resamples: number | "auto"; fit: boolean },
    usual: { calibration: NoInfer<Own>; resamples: number },
  ): { calibration: Own | typeof REFITTING; resamples: number } {
    const automatic = given.fit ? REFITTING : usual.calibration;
    const calibration = given.calibration === "auto" ? automatic : given.calibration;
    if (given.fit && calibration !== REFITTING) {
      throw new Refusal(
        remedied(
          `With fit=true, calibration=${calibration} would give p-values that are far too large.`,
          "leave it out",
          { options: { calibration: REFITTING } },
        ),
      );
    }
    const resamples = calibration === REFITTING ? REFITTING_RESAMPLES : usual.resamples;
    return { calibration, resamples: given.resamples === "auto" ? resamples : given.resamples };
  },

  /** Reads an option of your own that is spelled like `mean`. */
  statedVector,

  /** Reads an option of your own that is spelled like `covariance`. */
  statedCovariance,

  /** The option `covariance`, or the squares of `sd` if that is given in its place. */
  variancesFromSd,

  /** A parameter's values, for a verdict. */
  nameValues,
};
