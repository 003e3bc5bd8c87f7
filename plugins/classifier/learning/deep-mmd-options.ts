import { options, type OptionValues } from "nullbench/plugin";

const FOR_DEEP = { kernel: ["deep"] };
const FOR_ADVERSARY = { adversarial: [true] };

/** The options of `learnDeepKernel` and `resampleDeepMmd`. */
export const deepMmdOptions = {
  kernel: options.choice(["deep", "gaussian"], {
    default: "deep",
    help: "deep learns features with a small neural network, and two bandwidths. gaussian learns only one bandwidth.",
  }),
  bandwidth: options.number({
    default: "auto",
    words: ["auto", "median"],
    above: 0,
    help: "Where the bandwidth starts, in the columns' units. median is the median distance between training rows; auto takes the most promising of six multiples of it.",
  }),
  hidden: options.sequence(
    options.integer({
      default: 32,
      min: 0,
      max: 4096,
      help: "The width of each hidden layer. A single 0 learns a linear metric in place of a network.",
      when: FOR_DEEP,
    }),
    [32, 32],
  ),
  features: options.integer({
    default: 16,
    min: 1,
    max: 4096,
    help: "How many features the network puts out.",
    when: FOR_DEEP,
  }),
  steps: options.integer({ default: 300, min: 0, help: "How many steps of training. 0 keeps the start." }),
  learningRate: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    help: "The size of the optimiser's steps. auto is 0.001 for the deep kernel and 0.02 for the gaussian.",
  }),
  regularization: options.number({
    default: 0.01,
    above: 0,
    help: "Added to the variance in the training criterion. With less, training on few rows shrinks that variance and learns nothing real.",
  }),
  batchSize: options.integer({ default: 200, min: 2, help: "The most rows of each group in one step of training." }),
  adversarial: options.boolean({
    default: false,
    help: "Train against the least favourable small changes of the second group, so that the finding depends less on measurement error.",
  }),
  epsilon: options.number({
    default: 0.05,
    above: 0,
    help: "How far adversarial training may change a value. Near the size of the real difference, it costs power.",
    when: FOR_ADVERSARY,
  }),
  epsilonScale: options.choice(["sd", "raw"], {
    default: "sd",
    help: "The unit of a change: each column's standard deviation in the training rows, or the columns' own units.",
    when: FOR_ADVERSARY,
  }),
  searchSteps: options.integer({
    default: 1,
    min: 1,
    help: "The steps of the search for the least favourable change, in each step of training.",
    when: FOR_ADVERSARY,
  }),
  benignWeight: options.number({
    default: 0,
    min: 0,
    max: 1,
    help: "The weight of the unchanged rows in adversarial training. 0.5 wins back power.",
    when: FOR_ADVERSARY,
  }),
  calibration: options.choice(["permutation", "wild-bootstrap"], {
    default: "permutation",
    help: "permutation is exact for independent rows. wild-bootstrap allows for rows that depend on their neighbours; use it with shuffle=false.",
  }),
  resamples: options.resamplesOrAuto(),
  blockLength: options.number({
    default: 0.5,
    above: 0,
    help: "Over about how many rows the dependence between neighbours fades. Set it generously: too short a length raises false alarms.",
    when: { calibration: ["wild-bootstrap"] },
  }),
};

/** The values of `deepMmdOptions`. */
export type DeepMmdSettings = OptionValues<typeof deepMmdOptions>;
