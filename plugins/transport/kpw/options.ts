import { holdOutOptions, options, type OptionValues } from "nullbench/plugin";

export const kpwOptions = {
  dimension: options.integer({
    default: 3,
    min: 1,
    max: 100,
    help: "How many outputs the map has. Any number above 1 is about as good; 1 is far faster.",
  }),
  kernel: options.kernel(["gaussian", "laplace", "imq", "linear"]),
  bandwidth: options.bandwidth({
    when: { kernel: ["gaussian", "laplace", "imq"], tune: [false] },
    help: "The distance at which rows stop looking alike, in the columns' units (after standardizing, if that is on). median takes the median distance between training rows.",
  }),
  rho: options.number({
    default: 0.5,
    above: 0,
    max: 1,
    when: { tune: [false] },
    help: "How free the outputs are of one another. Near 0 the first takes all the weight; 1 treats them alike.",
  }),
  entropy: options.number({
    default: 1,
    min: 0,
    max: 1e6,
    help: "How blurred the transport is in training, as a multiple of the largest mean cost. At 0.1 and below it needs a smaller stepSize, and tends to lose power. 0 is exact transport.",
  }),
  steps: options.integer({ default: 200, min: 1, max: 1_000_000, help: "How many gradient steps train the map." }),
  stepSize: options.number({
    default: 0.5,
    above: 0,
    max: 1000,
    help: "The length of a step. From about 1, training may swing to and fro.",
  }),
  init: options.choice(["spectral", "random"], {
    default: "spectral",
    help: "Where training starts: spectral from the map that puts the groups' rows farthest apart on average, random as in the paper.",
  }),
  transport: options.choice(["exact", "sinkhorn"], {
    default: "exact",
    help: "How the mapped test rows are compared. sinkhorn blurs the transport as in training, and is far faster above 300 test rows a group.",
  }),
  tune: options.boolean({
    default: false,
    help: "Choose the bandwidth and rho among nine pairs, by a further split of the training rows.",
  }),
  ...holdOutOptions,
  resamples: options.resamplesOrAuto({ default: 499 }),
  standardize: options.boolean({
    default: false,
    help: "First scale every column to mean 0 and standard deviation 1 over the training rows. Turn it on when the columns have different units.",
  }),
};

export type Settings = OptionValues<typeof kpwOptions>;
