// The forms that test differences: of pairs, or of one sample from a stated value.
import {
  formatNumber,
  mean,
  type NullData,
  options,
  quoted,
  Refusal,
  type RunContext,
  type Samples,
  withPooled,
} from "nullbench/plugin";
import type { Variable } from "./variable.js";

export const muOption = () =>
  options.number({
    default: 0,
    label: "Value to compare with",
    help: "Without groups, the value that the variable is compared with.",
  });

/** The two terms of each difference. Absent for two groups that are not paired. */
export function termsOf({ groups: [x, y], paired }: Variable, mu: number): [Float64Array, Float64Array] | undefined {
  if (!y) return [x, x.map(() => mu)];
  if (mu === 0) return paired ? [x, y] : undefined;
  throw new Refusal(
    "The option mu is the value that a single sample is compared with, so it cannot be used with groups. Leave out mu, or the groups.",
  );
}

export const differencesOf = ([x, y]: readonly Float64Array[]): Float64Array => x.map((value, at) => value - y[at]);

/** What is compared with what: ` in "new" than in "old"`, or ` than 5`. */
export function sidesInWords({ groupNames: [x, y] }: Pick<Variable, "groupNames">, mu = 0): string {
  return y === undefined ? ` than ${formatNumber(mu, 15)}` : ` in ${quoted(x)} than in ${quoted(y)}`;
}

/** For `calibrate` on a single sample. Groups are shuffled by the host. */
export function reflectedSample(samples: Samples, mu: number, { design }: RunContext): NullData<Samples> | undefined {
  if (samples.groups.length > 1) return undefined;
  const { pooled } = samples;
  const centre = mean(pooled.values);
  const { subjects = pooled.rows, subjectOf } = design.structure ?? {};
  return {
    method: `the values were centred on ${formatNumber(mu, 15)}, and a fair coin put each ${subjectOf ? "subject" : "row"} above or below it`,
    caveat: "That makes the data symmetric, so it cannot show what skew does to the test.",
    draw(random) {
      const signs = Array.from({ length: subjects }, () => 2 * random.integer(2) - 1);
      const values = pooled.values.map((value, row) => mu + signs[subjectOf?.[row] ?? row] * (value - centre));
      return withPooled(samples, { ...pooled, values });
    },
  };
}
