import { createHash } from "node:crypto";

// JavaScript leaves the last digit of these to the engine. Node 20 and 24 differ in `pow`, and so in `**`.
const APPROXIMATED = [
  ...["exp", "expm1", "log", "log1p", "log2", "log10", "pow", "cbrt", "hypot"],
  ...["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"],
] as const;

// So many that two libraries which disagree on one argument in a thousand are told apart.
const PROBES = 8192;

/** A hash of what this process computes. Versions of Node that compute alike have the same one. */
export function arithmeticFingerprint(): string {
  const hash = createHash("sha256");
  for (const name of APPROXIMATED) {
    const values = Array.from({ length: PROBES }, (_, probe) =>
      Math[name]((probe + 1) / 1021, ((probe % 97) - 48) / 8),
    );
    // The bits of a NaN vary by processor.
    hash.update(Float64Array.from(values, (value) => value || 0));
  }
  return hash.digest("hex").slice(0, 8);
}
