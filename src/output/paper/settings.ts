// The settings that a reader needs to repeat an analysis, as sentences of a Methods paragraph.
import type { TestDescription } from "../../contract/description.js";
import { applies, labelOf, type OptionValue } from "../../contract/option-spec.js";
import type { Result } from "../../contract/result.js";
import { counted, formatNumber, listed, quoted } from "../../wording.js";

const PROPER_NAMES: Readonly<Record<string, string>> = {
  gaussian: "Gaussian",
  laplace: "Laplace",
  "laplace-l1": "city-block Laplace",
  imq: "inverse multiquadric",
  euclidean: "Euclidean",
  manhattan: "Manhattan",
  "bray-curtis": "Bray-Curtis",
  jaccard: "Jaccard",
  hellinger: "Hellinger",
  gower: "Gower",
};

const wordsOf = (value: OptionValue) => [value].flat().map((word) => PROPER_NAMES[String(word)] ?? String(word));

/** Those that have a sentence of their own, here or with the p-value. */
const WORDED = [
  "standardize",
  "distance",
  "kernel",
  "bandwidth",
  "calibration",
  "resamples",
  "exceedances",
  "maxResamples",
  "alternative",
];

const valueText = (value: OptionValue) =>
  typeof value === "boolean" ? (value ? "yes" : "no") : wordsOf(value).join(", ");

const distanceSentence = (names: readonly string[]) =>
  `Observations were compared by their ${listed(names)} ${names.length > 1 ? "distances, respectively" : "distance"}.`;

function kernelSentence({ kernel, bandwidth }: Record<string, OptionValue>, { details }: Result): string | undefined {
  if (kernel === undefined) return undefined;
  const used = typeof details.bandwidth === "number" ? formatNumber(details.bandwidth, 3) : undefined;
  const chosen =
    bandwidth === "median"
      ? `the median distance${used ? ` (${used})` : ""}`
      : (used ?? (bandwidth && valueText(bandwidth)));
  return `We used the ${listed(wordsOf(kernel))} kernel${bandwidth !== undefined && bandwidth !== "auto" ? `, with ${chosen} as its bandwidth` : ""}.`;
}

function landmarksSentence({ details }: Result): string | undefined {
  const { landmarks, bins, captured } = details;
  if (typeof landmarks !== "number" || typeof bins !== "number") return undefined;
  const shares = [captured].flat().map((share) => Math.floor(100 * Number(share)));
  const [least, most] = [Math.min(...shares), Math.max(...shares)];
  const [kernel, its] = shares.length > 1 ? ["kernels were", "their"] : ["kernel was", "its"];
  return (
    `The ${kernel} approximated by the Nyström method with ${counted(landmarks, "randomly chosen landmark")}, which captured ` +
    `${least < most ? `${least}% to ` : ""}${most}% of ${its} variance, and observations were permuted in ${counted(bins, "random bin")}, which keeps the test exact.`
  );
}

export function settingsSentences(result: Result, { options: specs }: TestDescription): string[] {
  const { options } = result.provenance;
  const inUse = Object.entries(options).filter(([name]) => !(name in specs) || applies(specs[name], options));
  const values = Object.fromEntries(inUse);
  const others = inUse.filter(
    ([name, value]) =>
      !WORDED.includes(name) && !specs[name]?.forManyRows && String(value) !== String(specs[name]?.default ?? ""),
  );
  const changed = others.map(([name, value]) => `${quoted(labelOf(name, specs[name]))} to ${valueText(value)}`);
  const isEuclidean = wordsOf(values.distance ?? "euclidean").every((name) => name === "Euclidean");
  const sentences = [
    values.standardize === true && "Each variable was standardized to mean 0 and standard deviation 1.",
    result.provenance.files.some(({ table }) => table === "distances") &&
      "Distances between observations were taken from a precomputed matrix.",
    !isEuclidean && distanceSentence(wordsOf(values.distance)),
    kernelSentence(values, result),
    inUse.some(([name]) => specs[name]?.forManyRows) && landmarksSentence(result),
    changed.length > 0 && `We set ${listed(changed, "and", Infinity)}, and left the other settings at their defaults.`,
  ];
  return sentences.filter((sentence) => typeof sentence === "string");
}
