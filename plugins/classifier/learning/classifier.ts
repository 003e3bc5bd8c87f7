// The classifier that tests share, with its options.
import {
  applyNetwork,
  type ColumnScales,
  type Context,
  type Cost,
  createMatrix,
  type Design,
  fitPerceptron,
  formatNumber,
  type LearningCurve,
  logLoss,
  type Matrix,
  networkInputGradient,
  type NeuralNetwork,
  options,
  type OptionValues,
  parameterCount,
  perColumnUnit,
  type Random,
  Refusal,
  sigmoid,
  stackRows,
  sum,
  trainingScales,
  waysOut,
  zScores,
} from "nullbench/plugin";
import { isStructured, kindOf, splitForTuning } from "nullbench/unstable";
import { fitLogistic } from "./logistic.js";

const FOR_NETWORK = { classifier: ["mlp"] };

/** The options of `fitClassifier`, to spread among a test's own. */
export const classifierOptions = {
  classifier: options.choice(["mlp", "logistic"], {
    default: "mlp",
    label: "Classifier",
    help: "The kind of model that learns to tell the groups apart. mlp is a small neural network, which can learn any kind of difference. logistic is faster and needs fewer rows, but sees only shifts of the mean.",
  }),
  ridge: options.number({
    default: 1,
    above: 0,
    label: "Penalty against overfitting",
    help: "How strongly the model is kept from fitting noise. It is a penalty on large coefficients. Raise it when there are many columns and few rows.",
    when: { classifier: ["logistic"] },
  }),
  hidden: options.sequence(
    options.integer({
      default: 32,
      min: 1,
      max: 4096,
      label: "Sizes of the network's layers",
      help: "How many units each hidden layer of the neural network has.",
      when: FOR_NETWORK,
    }),
    [32, 32],
  ),
  learningRate: options.number({
    default: 0.003,
    above: 0,
    label: "Learning rate",
    help: "How far each step of training moves the model. Lower it if the learning curve jumps about.",
    when: FOR_NETWORK,
  }),
  epochs: options.integer({
    default: 300,
    min: 1,
    label: "Most passes of training",
    help: "The most passes over the training rows.",
    when: FOR_NETWORK,
  }),
  patience: options.integer({
    default: 20,
    min: 1,
    label: "Passes to wait for improvement",
    help: "Training stops after so many passes without improvement. That is judged on a fifth of the training rows, which is kept aside.",
    when: FOR_NETWORK,
  }),
  batchSize: options.integer({
    default: 32,
    min: 1,
    label: "Rows in a training step",
    help: "How many rows each step of training looks at. With only one step in a pass, training can stop before it has learned anything.",
    when: FOR_NETWORK,
  }),
};

/** The values of `classifierOptions`. One that is left out has its default. */
export type ClassifierSettings = Partial<OptionValues<typeof classifierOptions>>;

function withDefaults(settings: ClassifierSettings): Required<ClassifierSettings> {
  const defaults = Object.fromEntries(Object.entries(classifierOptions).map(([name, spec]) => [name, spec.default]));
  return { ...(defaults as Required<ClassifierSettings>), ...settings };
}

/** A trained classifier, as plain data. */
export interface Classifier {
  /** Of the training rows. The network sees z-scores. */
  readonly scales: ColumnScales;
  /** For `logistic`, its parameters are a coefficient for each column and then the intercept. */
  readonly network: NeuralNetwork;
  /** The logit of a classifier that knows only how many rows of each label it was given. */
  readonly baseLogit: number;
  /** For `mlp`. */
  readonly curve?: LearningCurve;
}

// Guessing has a loss of at most 0.69.
const DIVERGED_LOSS = 2;
const LARGEST_WEIGHT = 1e6;

function checkTraining({ parameters }: NeuralNetwork, curve: LearningCurve, rate: number, warn: Context["warn"]): void {
  const advice = `Set learningRate well below ${formatNumber(rate)}.`;
  if (curve.best === 0 || !parameters.every((value) => Math.abs(value) < LARGEST_WEIGHT)) {
    throw new Refusal(`The classifier's training diverged: its weights grew without bound. ${advice}`);
  }
  if (curve.training.some((loss) => loss > DIVERGED_LOSS)) {
    warn(
      `The classifier's training diverged: at times it did far worse than guessing. That costs power, but raises no false alarms. ${advice}`,
    );
  }
}

const FITTING_SHARE = 0.8;

/** Where subjects have several rows, whole ones are kept aside, if there are enough of them. */
function validationSplit(design: Design | undefined, random: Random) {
  if (!design || !isStructured(design) || kindOf(design) === "independent") return undefined;
  const split = splitForTuning(design, FITTING_SHARE, random.fork("validation"));
  return split && ([split.judging.rows, split.fitting.rows] as const);
}

/** Learns to tell the rows whose label is 1 from those whose label is 0. Both must occur. `design` is that of these rows. */
export function fitClassifier(
  points: Matrix,
  labels: Uint8Array,
  settings: ClassifierSettings,
  { random, warn, progress }: Pick<Context, "random" | "warn" | "progress">,
  design?: Design,
): Classifier {
  const chosen = withDefaults(settings);
  const scales = trainingScales(points);
  const scores = zScores(points, scales);
  const baseLogit = Math.log(sum(labels) / (points.rows - sum(labels)));
  const report = (fraction: number) => progress("Training the classifier", fraction);
  if (chosen.classifier === "logistic") {
    return { scales, baseLogit, network: fitLogistic(scores, labels, chosen.ridge, report) };
  }
  const split = validationSplit(design, random);
  const { network, curve } = fitPerceptron(scores, labels, { ...chosen, split }, random.fork("classifier"), report);
  checkTraining(network, curve, chosen.learningRate, warn);
  return { scales, baseLogit, network, curve };
}

/** `fitClassifier` on the rows of two groups, of which the second has the label 1. */
export function fitClassifierToGroups(
  [x, y]: readonly Matrix[],
  settings: ClassifierSettings,
  context: Pick<Context, "random" | "warn" | "progress">,
  design?: Design,
): Classifier {
  return fitClassifier(stackRows(x, y), new Uint8Array(x.rows + y.rows).fill(1, x.rows), settings, context, design);
}

/** The mean loss of a classifier that knows only how many rows of each label it was given. */
export function guessingLoss({ baseLogit }: Classifier): number {
  return sigmoid(baseLogit) * logLoss(baseLogit, 1) + sigmoid(-baseLogit) * logLoss(baseLogit, 0);
}

/** For a test that found nothing: warns if the network never did better than guessing on the rows kept aside. */
export function warnIfNothingLearned(classifier: Classifier, { warn }: Pick<Context, "warn">): void {
  const { curve } = classifier;
  if (!curve || curve.validation[curve.best - 1] < guessingLoss(classifier)) return;
  warn(
    "The classifier learned nothing: on the training rows kept aside it never did better than guessing. That is " +
      "usual when the groups are alike, but also when the rows are too few to learn from. A kernel test needs fewer.",
  );
}

/** For each row, in the columns' own units, the classifier's estimate of log(P(label 1) / P(label 0)). */
export function logitsOf({ scales, network }: Classifier, points: Matrix): Float64Array {
  return applyNetwork(network, zScores(points, scales)).values;
}

/** The gradient of each row's logit with respect to that row. */
export function logitGradients({ scales, network }: Classifier, points: Matrix): Matrix {
  const ones = createMatrix(points.rows, 1, () => 1);
  return perColumnUnit(networkInputGradient(network, zScores(points, scales), ones), scales);
}

const NEWTON_STEPS = 8;

/** What `fitClassifier` takes on so many training rows, if early stopping ends it after about three times `patience`. */
export function classifierCost(
  { rows, columns }: { readonly rows: number; readonly columns: number },
  settings: ClassifierSettings,
): Cost {
  const { classifier, hidden, epochs, patience, batchSize } = withDefaults(settings);
  if (classifier === "logistic") {
    return {
      operations: NEWTON_STEPS * (rows * (columns * (2 * columns + 300) + 3000) + 2 * columns ** 3),
      bytes: 8 * (4 * rows * (columns + 2) + 4 * columns ** 2),
      advice: waysOut("use fewer columns", { options: { classifier: "mlp" } }),
    };
  }
  const widths = [columns, ...hidden, 1];
  const weights = parameterCount(widths);
  return {
    operations: Math.min(epochs, 3 * patience) * rows * weights * (12 + 100 / batchSize),
    bytes: 8 * (2 * rows * columns + 8 * weights + 4 * Math.max(256, Math.min(rows, batchSize)) * sum(widths)),
    advice: "Use narrower hidden layers, or a smaller batchSize.",
  };
}
