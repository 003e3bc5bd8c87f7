import { counted, holdOutOptions, type Option, options, type OptionValues, Refusal, sum } from "nullbench/plugin";
import { classifierOptions } from "../learning/classifier.js";
import { deepMmdOptions, type DeepMmdSettings } from "../learning/deep-mmd-options.js";

const USUAL_MEMBERS = ["mmd-d", "mmd-g", "c2st-s", "c2st-l", "me", "scf"] as const;
export const KERNEL_MEMBERS = ["mmd-d", "mmd-g", "mmd-rod"] as const;
export const CLASSIFIER_MEMBERS = ["c2st-s", "c2st-l"] as const;
export const FEATURE_MEMBERS = ["me", "scf"] as const;

const onlyFor = <Value>(members: readonly string[], option: Option<Value>, help = option.help): Option<Value> => ({
  ...option,
  help,
  when: { ...option.when, members },
});

export const auditOptions = {
  members: options.choices([...USUAL_MEMBERS, "mmd-rod"], {
    default: USUAL_MEMBERS,
    label: "Tests to challenge",
    help: "The tests that must all stop finding a difference. mmd-d, mmd-g and mmd-rod are mmd-deep with a deep, a Gaussian and an adversarially trained kernel. c2st-s and c2st-l are c2st by accuracy and by logit. me and scf compare the groups at a few learned places and frequencies.",
  }),
  weights: options.numbers({
    default: "equal",
    words: ["equal", "adaptive"],
    min: 0,
    label: "Weight of each test",
    help: "How much the search attends to each of the tests, in their order. adaptive attends most to whichever sees the difference best. A member of weight 0 is tested but not searched against.",
  }),
  epsilons: options.numbers({
    default: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5],
    above: 0,
    most: 50,
    label: "Sizes of error to try",
    help: "How far each value of the second group may be moved. These are the budgets.",
  }),
  epsilonScale: { ...deepMmdOptions.epsilonScale, when: undefined },
  searchSteps: options.integer({
    default: 50,
    min: 1,
    label: "Steps of the search for errors",
    help: "How many steps the search takes for each size of error.",
  }),
  clip: options.boolean({
    default: true,
    label: "Stay within the data's range",
    help: "Keep each changed value within the range that its column has in the data.",
  }),
  repeats: options.integer({
    default: 1,
    min: 1,
    label: "Number of repeats",
    help: "On how many random splits to redo the audit. The result describes the first, and gives the share of them that survive each budget.",
  }),
  locations: onlyFor(
    FEATURE_MEMBERS,
    options.integer({
      default: 5,
      min: 1,
      max: 500,
      label: "Number of places compared",
      help: "At how many places two of the tests compare the groups. At how many places or frequencies me and scf compare the groups.",
    }),
  ),
  calibration: onlyFor(KERNEL_MEMBERS, deepMmdOptions.calibration),
  resamples: onlyFor([...KERNEL_MEMBERS, ...CLASSIFIER_MEMBERS], options.resamples({ default: 499 })),
  bandwidth: onlyFor(KERNEL_MEMBERS, deepMmdOptions.bandwidth),
  steps: onlyFor([...KERNEL_MEMBERS, ...FEATURE_MEMBERS], deepMmdOptions.steps),
  regularization: onlyFor(KERNEL_MEMBERS, deepMmdOptions.regularization),
  epsilon: { ...deepMmdOptions.epsilon, when: { members: ["mmd-rod"] } },
  blockLength: deepMmdOptions.blockLength,
  classifier: onlyFor(CLASSIFIER_MEMBERS, classifierOptions.classifier),
  ridge: classifierOptions.ridge,
  ...holdOutOptions,
};

export type Settings = OptionValues<typeof auditOptions>;
export type MemberName = Settings["members"][number];

export const isAmong = <Name extends MemberName>(names: readonly Name[], name: MemberName): name is Name =>
  (names as readonly MemberName[]).includes(name);

const KERNEL_DEFAULTS = Object.fromEntries(
  Object.entries(deepMmdOptions).map(([name, option]) => [name, option.default]),
) as DeepMmdSettings;

/** The options of mmd-deep for one member. Its adversarial training keeps its own number of search steps. */
export function kernelSettings(
  name: MemberName,
  settings: Settings,
): DeepMmdSettings & Pick<Settings, "trainFraction"> {
  return {
    ...KERNEL_DEFAULTS,
    ...settings,
    kernel: name === "mmd-g" ? "gaussian" : "deep",
    adversarial: name === "mmd-rod",
    searchSteps: KERNEL_DEFAULTS.searchSteps,
  };
}

/** Shares that add up to 1, or the word for those that follow the criteria. */
export type Weights = readonly number[] | "adaptive";

export function resolveWeights({ weights, members }: Settings): Weights {
  if (weights === "adaptive") return weights;
  if (weights === "equal") return members.map(() => 1 / members.length);
  if (weights.length !== members.length) {
    throw new Refusal(
      `weights has ${counted(weights.length, "number")} for ${counted(members.length, "member")}. Give one for each of ${members.join(", ")}, in that order.`,
    );
  }
  const largest = Math.max(...weights);
  if (largest === 0)
    throw new Refusal("All weights are 0, so the search has nothing to lower. Make one of them positive.");
  const relative = weights.map((weight) => weight / largest);
  return relative.map((weight) => weight / sum(relative));
}
