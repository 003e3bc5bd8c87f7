import {
  defineTest,
  formatNumber,
  inputs,
  noDesign,
  Refusal,
  remedied,
  requireVariation,
  waysOut,
} from "nullbench/plugin";
import { warnOfRowOrder } from "../learning/deep-mmd-resampling.js";
import { example, guide } from "./about.js";
import { type Audit, auditSplit, breakdownOf, FEWEST } from "./audit.js";
import { auditCharts } from "./charts.js";
import { auditCost } from "./cost.js";
import { combinedPValue, describeBreakdown, detailsOf, warnOfCoarseColumns, warnOfFewResamples } from "./findings.js";
import { auditOptions } from "./options.js";

const survivalsOf = ({ baseline, budgets }: Audit) => [baseline, ...budgets].map(({ survives }) => Number(survives));

export default defineTest({
  id: "robustness-audit",
  title: "Robustness audit",
  method: "an ensemble of two-sample tests, repeated on adversarially perturbed data",
  family: "classifier",
  question: "two-sample",
  summary:
    "How small a change of the values would make a difference between two groups vanish? It searches for the least favourable errors, and gives their size in the columns' units.",
  citation: {
    authors: "Xu, Zhang, Liu, Sugiyama and Kankanhalli",
    year: 2022,
    title: "Adversarial attack and defense for non-parametric two-sample tests",
  },
  guide,
  example,
  input: inputs.twoSamples({ minRows: FEWEST.training + FEWEST.test }),
  designs: noDesign(waysOut({ test: "c2st", note: "which takes it, to test whether the groups differ" })),
  options: auditOptions,
  cost: auditCost,

  run(samples, settings, context) {
    const { repeats } = settings;
    if (repeats > 1 && !settings.shuffle) {
      throw new Refusal(
        remedied(
          "With shuffle=false every one of the repeats would use the same split.",
          { options: { shuffle: true } },
          { options: { repeats: 1 } },
        ),
      );
    }
    requireVariation(samples.pooled, samples.columns);
    warnOfCoarseColumns(samples, context);
    warnOfRowOrder(samples, settings, context);
    warnOfFewResamples(settings, context);

    const audit = auditSplit(samples, settings, context);
    const survivals = survivalsOf(audit);
    for (let repeat = 1; repeat < repeats; repeat++) {
      // The warnings, like the rest of the result, describe the first split.
      const again = auditSplit(samples, settings, {
        ...context,
        random: context.random.fork("repeat").fork(repeat),
        warn() {},
      });
      survivalsOf(again).forEach((survived, budget) => (survivals[budget] += survived));
    }

    const pValue = combinedPValue(audit, context);
    const breakdown = breakdownOf(audit);
    if (!breakdown) {
      context.warn(
        `The finding survived every budget, so there is no breakdown value. Add budgets above ${formatNumber(Math.max(...settings.epsilons))} to epsilons.`,
      );
    }
    return {
      statistic: breakdown?.epsilon ?? null,
      pValue,
      finding: describeBreakdown(samples, audit, settings, pValue <= context.alpha),
      effect: {
        name: breakdown ? "Budget that breaks it" : "Largest budget survived",
        value: breakdown?.epsilon ?? Math.max(...settings.epsilons),
        help: "How far each value may be moved, on the scale of the budgets. Larger is more robust.",
      },
      details: detailsOf(
        samples,
        audit,
        survivals.map((count) => count / repeats),
      ),
      diagnostics: () => auditCharts(samples, audit, settings, context.alpha),
    };
  },
});
