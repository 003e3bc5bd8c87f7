// How the p-value is found: the options, and the refusal of a way that a form of a test does not have.
import { listed, options, Refusal, remedied } from "nullbench/plugin";

export type Calibration = "exact" | "asymptotic" | "permutation";

export const calibrationOption = <const Way extends Calibration>(
  ways: readonly Way[],
  auto: string,
  when?: Record<string, string[]>,
) =>
  options.calibration<Way | "auto">(["auto", ...ways], {
    default: "auto",
    help: `The p-value is ${listed(
      ways.map((way) => WORDS[way]),
      "or",
    )}. auto ${auto}.`,
    ...(when && { when }),
  });

const WORDS = {
  exact: "exact",
  asymptotic: "taken from a large-sample curve",
  permutation: "counted from permutations",
};

export const resamplesOption = (...calibrations: string[]) => ({
  ...options.resamplesOrAuto({ default: 9999, when: { calibration: calibrations } }),
  label: "Permutations",
});

/** The way that was asked for, or for auto the first that is offered. `form` names the test in a refusal. */
export function chooseCalibration<Way extends Calibration>(
  asked: Calibration | "auto",
  offered: readonly Way[],
  form: string,
): Way {
  const chosen = offered.find((way) => asked === "auto" || way === asked);
  if (chosen) return chosen;
  throw new Refusal(
    remedied(`${form} has no ${asked} p-value.`, {
      words: `leave calibration out, or set it to ${listed(offered, "or")}`,
      offers: offered.map((calibration) => ({ options: { calibration } })),
    }),
  );
}

/** For auto: exact if the data are `few`. */
export const exactIf = (few: boolean): ("exact" | "asymptotic")[] =>
  few ? ["exact", "asymptotic"] : ["asymptotic", "exact"];

/** About as many steps of plain code as pass in a few seconds. */
export const MOST_EXACT_STEPS = 2e9;

export function requireQuickExact(steps: number): void {
  if (steps <= MOST_EXACT_STEPS) return;
  throw new Refusal(
    remedied("There are too many rows for an exact p-value, which would take more than a few seconds.", {
      options: { calibration: "asymptotic" },
      note: "which is close at this size",
    }),
  );
}
