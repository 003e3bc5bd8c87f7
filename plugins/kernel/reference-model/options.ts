import { listed, options, type OptionValues } from "nullbench/plugin";
import { FUNCTIONS } from "nullbench/unstable";

export const FITTABLE = [
  "normal",
  "log-normal",
  "exponential",
  "gamma",
  "beta",
  "laplace",
  "student-t",
  "gaussian-mixture",
] as const;

/** A parameter of these families, which `fit` would overwrite. */
const statedFor = (...model: string[]) => ({ when: { model, fit: [false] }, strict: true });

const positiveParameter = (label: string, help: string, ...models: string[]) =>
  options.numbers({
    default: [1],
    above: 0,
    ...statedFor(...models),
    label,
    help: `${help}, for all columns or for each.`,
  });

const edge = (value: number, label: string, help: string) =>
  options.numbers({
    default: [value],
    when: { model: ["uniform", "beta"] },
    strict: true,
    label,
    help: `${help}, for all columns or for each. It is never fitted.`,
  });

export const modelOptions = {
  model: options.requiredChoice(
    [...FITTABLE, "uniform", "rbm", "expression"],
    "The distribution that the rows should follow. It is in the columns' own units and order. Parameters that you state must not have been estimated from these rows: set `fit` for that. log-normal, exponential and gamma are tested on the logarithms of the values, and beta and uniform on their logits, so a `bandwidth` is on that scale; their columns are independent. rbm is a Gaussian-Bernoulli restricted Boltzmann machine, and expression a formula.",
    "Distribution",
  ),
  fit: options.boolean({
    default: false,
    when: { model: FITTABLE },
    label: "Estimate the parameters from the data",
    help: "Estimate the parameters from the rows, and so ask about the whole family.",
  }),
  mean: options.numbers({
    default: [0],
    ...statedFor("normal", "laplace", "student-t"),
    label: "Mean",
    help: "The centre: one number for all columns, or one for each.",
  }),
  sd: options.numbers({
    default: "none",
    words: ["none"],
    above: 0,
    ...statedFor("normal"),
    label: "Standard deviation",
    help: "The standard deviation, for all columns or for each. It stands in place of `covariance`, and the columns are then independent.",
  }),
  covariance: options.numbers({
    default: [1],
    ...statedFor("normal", "student-t"),
    label: "Variance or covariance matrix",
    help: "One variance for all columns, one for each, or the whole matrix row by row. Not standard deviations. For student-t it is the scale matrix.",
  }),
  scale: options.numbers({
    default: [1],
    above: 0,
    ...statedFor("laplace"),
    label: "Scale",
    help: "The scale b, for all columns or for each. The columns are independent, with a variance of 2b².",
  }),
  df: options.number({
    default: 5,
    above: 0,
    when: { model: ["student-t"] },
    strict: true,
    label: "Degrees of freedom",
    help: "How heavy the tails are: fewer degrees of freedom make them heavier. They are never fitted.",
  }),
  meanlog: options.numbers({
    default: [0],
    ...statedFor("log-normal"),
    label: "Mean of the logarithm",
    help: "The mean of the natural logarithm, for all columns or for each.",
  }),
  sdlog: positiveParameter(
    "Standard deviation of the logarithm",
    "The standard deviation of the natural logarithm",
    "log-normal",
  ),
  shape: positiveParameter("Shape", "The gamma distribution's shape", "gamma"),
  rate: positiveParameter(
    "Rate",
    "The rate, which is the shape (1 for exponential) over the mean",
    "exponential",
    "gamma",
  ),
  shape1: positiveParameter("First shape", "The beta distribution's first shape, α", "beta"),
  shape2: positiveParameter("Second shape", "The beta distribution's second shape, β", "beta"),
  lower: edge(0, "Lower limit", "The least possible value"),
  upper: edge(1, "Upper limit", "The greatest possible value"),
  modelFile: options.file({
    ...statedFor("gaussian-mixture", "rbm"),
    label: "File of parameters",
    help: "A JSON file of the parameters. A mixture has `weights`, `means` and `covariances`, with an entry for each component. An rbm has `B` (a row for each column), `b` and `c`, for exp(½ xᵀBu + bᵀx + cᵀu − ½ xᵀx) with hidden units u of −1 or 1.",
  }),
  modelJson: options.text({
    default: "",
    ...statedFor("gaussian-mixture", "rbm"),
    label: "Parameters as JSON",
    help: "The parameters typed as JSON, in place of a file of them.",
  }),
  logDensity: options.text({
    default: "",
    when: { model: ["expression"] },
    strict: true,
    mustChoose: true,
    label: "Formula of the log density",
    help: `The logarithm of the model's density, as a formula of the columns. A constant may be left out. Write it like \`-x^2/2 - abs(y - x)\`, from columns, numbers, pi, + - * / ^ and ${listed([...FUNCTIONS.keys()], "and", Infinity)}. The density must fade to 0 at its edges, or a true model is rejected. For a bounded column choose a named law, or transform it to the whole line, and add the log-Jacobian.`,
  }),
  components: options.integer({
    default: 2,
    min: 1,
    max: 100,
    when: { model: ["gaussian-mixture"], fit: [true] },
    strict: true,
    label: "Number of clusters",
    help: "How many bell curves the fitted mixture has.",
  }),
};

/** What a test that has `referenceModel.options` and `standardize` receives of them. */
export type ModelSettings = OptionValues<typeof modelOptions> & { readonly standardize: boolean };
