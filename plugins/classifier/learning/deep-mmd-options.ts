import { options, type OptionValues } from "nullbench/plugin";

const FOR_DEEP = { kernel: ["deep"] };
const FOR_ADVERSARY = { adversarial: [true] };

/** The options of `learnDeepKernel` and `resampleDeepMmd`. */
export const deepMmdOptions = {
  kernel: options.choice(["deep", "gaussian"], {
    default: "deep",
    label: "Measure of likeness",
    help: "How the likeness of two rows is learned. deep learns features with a small neural network, and two bandwidths. gaussian learns only one bandwidth.",
  }),
  bandwidth: options.number({
    default: "auto",
    words: ["auto", "median"],
    above: 0,
    label: "Starting scale of likeness",
    help: "The distance at which rows stop looking alike, before training. It is in the columns' units. median is the median distance between training rows; auto takes the most promising of six multiples of it.",
  }),
  hidden: options.sequence(
    options.integer({
      default: 32,
      min: 0,
      max: 4096,
      label: "Sizes of the network's layers",
      help: "How many units each hidden layer of the neural network has. A single 0 learns a linear metric in place of a network.",
      when: FOR_DEEP,
    }),
    [32, 32],
  ),
  features: options.integer({
    default: 16,
    min: 1,
    max: 4096,
    label: "Number of learned features",
    help: "How many features the network puts out.",
    when: FOR_DEEP,
  }),
  steps: options.integer({
    default: 300,
    min: 0,
    label: "Training steps",
    help: "How many steps the training takes. 0 keeps the start.",
  }),
  learningRate: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    label: "Learning rate",
    help: "How far each step of training moves the model. auto is 0.001 for the deep kernel and 0.02 for the gaussian.",
  }),
  regularization: options.number({
    default: 0.01,
    above: 0,
    label: "Guard against overfitting",
    help: "Keeps the training from fitting noise. It is added to the variance in the training criterion. With less, training on few rows shrinks that variance and learns nothing real.",
  }),
  batchSize: options.integer({
    default: 200,
    min: 2,
    label: "Rows in a training step",
    help: "The most rows of each group in one step of training.",
  }),
  adversarial: options.boolean({
    default: false,
    label: "Train against measurement error",
    help: "Makes the finding depend less on small errors in the values. It trains against the least favourable small changes of the second group.",
  }),
  epsilon: options.number({
    default: 0.05,
    above: 0,
    label: "Largest error to allow for",
    help: "How far a value may be changed in training against measurement error. Near the size of the real difference, it costs power.",
    when: FOR_ADVERSARY,
  }),
  epsilonScale: options.choice(["sd", "raw"], {
    default: "sd",
    label: "Unit of the error",
    help: "The unit in which a change of a value is measured. It is each column's standard deviation in the training rows, or the columns' own units.",
    when: FOR_ADVERSARY,
  }),
  searchSteps: options.integer({
    default: 1,
    min: 1,
    label: "Steps of the search for errors",
    help: "The steps of the search for the least favourable change, in each step of training.",
    when: FOR_ADVERSARY,
  }),
  benignWeight: options.number({
    default: 0,
    min: 0,
    max: 1,
    label: "Weight of the unchanged rows",
    help: "How much the rows as they are count in training, beside the changed ones. 0.5 wins back power.",
    when: FOR_ADVERSARY,
  }),
  calibration: options.calibration(["permutation", "wild-bootstrap"], {
    default: "permutation",
    help: "permutation is exact for independent rows. wild-bootstrap allows for rows that depend on their neighbours; use it with shuffle=false.",
  }),
  resamples: options.resamplesOrAuto(),
  blockLength: options.number({
    default: 0.5,
    above: 0,
    label: "Reach of the dependence, in rows",
    help: "Over about how many rows the dependence between neighbours fades. Set it generously: too short a length raises false alarms.",
    when: { calibration: ["wild-bootstrap"] },
  }),
};

/** The values of `deepMmdOptions`. */
export type DeepMmdSettings = OptionValues<typeof deepMmdOptions>;
