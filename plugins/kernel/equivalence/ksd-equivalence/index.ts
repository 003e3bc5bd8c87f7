import {
  addCosts,
  defineTest,
  medianDistanceCost,
  options,
  Refusal,
  remedied,
  standardDeviation,
} from "nullbench/plugin";
import { bootstrapOf, bootstrapWeights } from "nullbench/unstable";
import { widthCost } from "../../reference-model/cost.js";
import { referenceModel } from "../../reference-model/index.js";
import { stein } from "../../stein/index.js";
import { equivalence } from "../margin/index.js";
import { ksdYardstick, referenceRowsFor } from "./yardstick.js";

// About how often the rows that stand for the model are scored, to state the margin as a shift.
const YARDSTICK_PASSES = 100;

export default defineTest({
  id: "ksd-equivalence",
  title: "Equivalence to a model (KSD)",
  method: "a kernel test of equivalence based on the kernel Stein discrepancy",
  family: "kernel",
  question: "equivalence",
  summary: "Is the model good enough? It rejects when the rows are shown to lie within a margin of the model.",
  citation: { authors: "Liu and Gandy", year: 2026, title: "Kernel tests of equivalence" },
  guide: {
    use: "Pick it to show that a model is close to the data, which a test of fit that fails to reject cannot. **Rejecting means equivalent within the margin**; not rejecting means that this was not shown. Choose the margin before you look, most simply as a `shift` in the data's units; for a bounded law it is a shift of the median. The verdict states any margin as such a shift too, and a margin that no shift would reach is refused. For a model that can only be sampled, use `mmd-equivalence`.",
    assumptions: [
      equivalence.independence,
      "The model's density is smooth, and fades to 0 at the edges of its support. The named laws with an edge, such as `exponential`, are tested on a scale where it does. A formula that does not is warned of.",
      "Every departure that matters to you has a KSD above the margin. Wrong weights of far-apart components of a mixture do not.",
    ],
    statistic:
      "With the bootstrap, the margin less the estimated KSD: large values favour equivalence. With the normal limit, the squared KSD less the squared margin, in standard errors: very negative values favour it.",
    details: {
      ...equivalence.details,
      n: "The number of rows.",
      model: "The family, whether it was fitted, and its parameters.",
    },
    charts: [...equivalence.charts, "The other charts are those of `ksd`, and show where the remaining misfit lies."],
  },
  simulation: { model: "normal" },
  example: {
    files: ["gauge-errors.csv"],
    roles: { columns: ["error"] },
    options: { model: "normal", bandwidth: 1, margin: 0.2 },
    shows:
      "A gauge's errors, in units of its stated precision, should be standard normal. They have a bias of 0.08, which is too small to matter. `ksd` finds it all the same, because there are 2,000 rows. This test shows that the errors are within the margin of the model.",
  },
  input: referenceModel.input({ minRows: 4 }),
  designs: equivalence.designs,
  options: {
    ...referenceModel.options,
    ...equivalence.options,
    kernel: options.kernel(["imq", "gaussian"]),
    bandwidth: options.bandwidth(),
    standardize: options.standardize(),
  },

  cost: (size, settings) =>
    addCosts(
      referenceModel.cost(size, settings),
      widthCost(size, 8),
      {
        operations:
          YARDSTICK_PASSES *
          referenceModel.cost({ ...size, rows: referenceRowsFor(size.columns) }, { ...settings, fit: false })
            .operations,
      },
      settings.bandwidth === "median" ? medianDistanceCost(size) : {},
      stein.cost(size, { weights: "counts", resamples: equivalence.drawsNeeded(settings) }),
      { advice: "Use fewer resamples, or a random sample of the rows." },
    ),

  run(data, settings, context) {
    const { random, threads, warn } = context;
    const n = data.pooled.rows;
    if (settings.fit && settings.calibration === "asymptotic")
      throw new Refusal(
        remedied("calibration=asymptotic does not allow for fit=true.", { options: { calibration: "bootstrap" } }),
      );
    const sample = referenceModel.resolve(data, settings, context);
    equivalence.checkIndependentParts(data, context);
    if (settings.fit)
      warn("With fit=true, the claim is about the one fitted model, and is only approximate in a small sample.");
    if (settings.model === "gaussian-mixture") {
      warn(
        "The KSD hardly sees wrong weights or a missing component of a mixture, so a wrong mixture can pass. Compare the weights in their chart.",
      );
    }

    const kernel = stein.kernel(settings, sample.points, context);
    const draws = bootstrapOf(context.design, equivalence.drawsNeeded(settings), random.fork("weights"));
    const sums = stein.sums(kernel, sample, threads, { weights: bootstrapWeights(draws) });
    const estimate = {
      name: "KSD",
      squared: sums.vStatistic,
      sigma: (2 * standardDeviation(sums.rowSums)) / (n - 1),
      rows: n,
      draws,
      distances: sums.forms.map((form) => Math.sqrt(Math.max(0, form)) / n),
    };
    const outcome = equivalence.decide(estimate, ksdYardstick(sample, kernel), settings, context);

    return {
      ...outcome,
      claim: `the data and ${sample.law} are equivalent`,
      details: { ...outcome.details, bandwidth: kernel.bandwidth, n, model: sample.details },
      diagnostics: () => [...outcome.diagnostics(), ...stein.charts(sample, kernel, threads, sums)],
    };
  },
});
