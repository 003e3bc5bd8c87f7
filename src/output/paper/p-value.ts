// How the p-value was found, as a sentence of a Methods paragraph.
import { asksToStopEarly } from "../../contract/auto-resamples.js";
import type { TestDescription } from "../../contract/description.js";
import { applies } from "../../contract/option-spec.js";
import type { Result } from "../../contract/result.js";
import { formatCount, formatNumber } from "../../wording.js";

/** By the word for the calibration: what its draws are called. */
const DRAWS: Readonly<Record<string, string>> = {
  permutation: "random permutations",
  "wild-bootstrap": "wild bootstrap resamples",
  "parametric-bootstrap": "parametric bootstrap resamples",
  bootstrap: "bootstrap resamples",
  "fast-bootstrap": "weighted bootstrap resamples",
  subsample: "random subsamples",
  asymptotic: "draws from the statistic's large-sample distribution",
};

const LAWS: Readonly<Record<string, string>> = {
  exact: "the exact distribution of the statistic",
  t: "Student's t distribution",
  f: "the F distribution",
  gamma: "a gamma approximation",
  bound: "a conservative bound",
};

function sourceOf({ details, design, provenance: { options } }: Result, test: TestDescription): string {
  const inUse = (name: string) =>
    name in test.options && applies(test.options[name], options) ? options[name] : undefined;
  const stated = [details.calibration, inUse("calibration")].find(
    (word) => typeof word === "string" && word !== "auto",
  );
  const calibration = typeof stated === "string" ? stated : (test.calibration ?? "");
  if (design?.enumerated && calibration !== "exact")
    return `all ${formatCount(design.arrangements)} arrangements that the design allows`;
  const drawsAlways = calibration !== "asymptotic" && !(calibration in LAWS) && calibration !== "";
  const resamples = details.resamples ?? (drawsAlways ? inUse("resamples") : undefined);
  if (typeof resamples !== "number") return LAWS[calibration] ?? "a large-sample approximation";
  const draws = `${formatCount(resamples)} ${DRAWS[calibration || "permutation"] ?? "random resamples"}${design ? " that respected the design" : ""}`;
  return asksToStopEarly(test.options, options)
    ? `${draws}, drawn until it was settled (Besag and Clifford, 1991)`
    : draws;
}

export function pValueSentence(result: Result, test: TestDescription): string[] {
  if (result.eValue !== undefined)
    return [
      `Evidence was measured by an e-value, and one of ${formatNumber(1 / result.alpha)} or more was taken as significant.`,
    ];
  if (result.pValue === undefined) return [];
  const { alternative } = result.provenance.options;
  const sides =
    alternative === undefined ? "" : alternative === "two-sided" ? "two-sided " : `one-sided (${String(alternative)}) `;
  return [`The ${sides}p-value was obtained from ${sourceOf(result, test)}.`];
}
