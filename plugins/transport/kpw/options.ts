import { holdOutOptions, options, type OptionValues } from "nullbench/plugin";

export const kpwOptions = {
  dimension: options.integer({
    default: 3,
    min: 1,
    max: 100,
    label: "Dimensions of the map",
    help: "Into how many dimensions the rows are mapped before they are compared. Any number above 1 is about as good; 1 is far faster.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "imq", "linear"]),
  bandwidth: options.bandwidth({
    when: { kernel: ["gaussian", "laplace", "imq"], tune: [false] },
    help: "The distance at which rows stop looking alike. It is in the columns' units (after standardizing, if that is on). median takes the median distance between training rows.",
  }),
  rho: options.number({
    default: 0.5,
    above: 0,
    max: 1,
    when: { tune: [false] },
    label: "Balance of the dimensions",
    help: "How free the map's dimensions are of one another. Near 0 the first takes all the weight; 1 treats them alike.",
  }),
  entropy: options.number({
    default: 1,
    min: 0,
    max: 1e6,
    label: "Blur in training",
    help: "How loosely the rows of the two groups are matched in training. It is a multiple of the largest mean cost. At 0.1 and below it needs a smaller stepSize, and tends to lose power. 0 is exact transport.",
  }),
  steps: options.integer({
    default: 200,
    min: 1,
    max: 1_000_000,
    label: "Training steps",
    help: "How many steps the training takes.",
  }),
  stepSize: options.number({
    default: 0.5,
    above: 0,
    max: 1000,
    label: "Step size",
    help: "How far each step of training moves the map. From about 1, training may swing to and fro.",
  }),
  init: options.choice(["spectral", "random"], {
    default: "spectral",
    label: "Where training starts",
    help: "The map that the training starts from. spectral starts from the map that puts the groups' rows farthest apart on average, random as in the paper.",
  }),
  transport: options.choice(["exact", "sinkhorn"], {
    default: "exact",
    label: "How rows are matched",
    help: "Whether the two groups' rows are matched exactly, or loosely and faster. sinkhorn blurs the transport as in training, and is far faster above 300 test rows a group.",
  }),
  tune: options.boolean({
    default: false,
    label: "Tune the settings",
    help: "Let the data choose the scale of likeness and the balance of the dimensions. It picks among nine pairs, by a further split of the training rows.",
  }),
  ...holdOutOptions,
  resamples: options.resamplesOrAuto({ default: 499 }),
  standardize: options.standardize({
    help: "Turn it on when the columns have different units. It scales each to mean 0 and standard deviation 1 over the training rows.",
  }),
};

export type Settings = OptionValues<typeof kpwOptions>;
