// A multilayer perceptron for two classes: Adam on small batches, stopped early by rows that are kept aside.
import { Adam } from "../adam.js";
import { createMatrix, type Matrix, sliceRows } from "../matrix.js";
import type { Random } from "../random.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { logLoss, sigmoid } from "./logits.js";
import { NetworkPass, type NeuralNetwork, randomNetwork } from "./network.js";

export interface PerceptronSettings {
  readonly hidden: readonly number[];
  readonly learningRate: number;
  readonly epochs: number;
  readonly patience: number;
  readonly batchSize: number;
  /** The rows that are kept aside, and those that train. By default a random fifth is kept aside. */
  readonly split?: readonly [validation: Int32Array, training: Int32Array];
}

/** The mean cross-entropy in each epoch. */
export interface LearningCurve {
  /** Over the epoch's batches, each before its own step. */
  readonly training: readonly number[];
  /** On the rows kept aside, after the epoch. */
  readonly validation: readonly number[];
  /** The epoch whose weights were kept, from 1; 0 if no epoch ended with a finite loss. */
  readonly best: number;
}

const VALIDATION_SHARE = 0.2;

/** The cross-entropy of a network on batches of labelled rows. */
export class BatchLoss {
  private readonly pass: NetworkPass;
  private readonly batch: Matrix;
  private readonly errors: Float64Array;
  private size = 0;

  constructor(
    machine: Machine,
    network: NeuralNetwork,
    private readonly points: Matrix,
    private readonly labels: Uint8Array,
    batchSize: number,
  ) {
    this.pass = new NetworkPass(machine, network, batchSize);
    this.batch = createMatrix(batchSize, points.columns);
    this.errors = new Float64Array(batchSize);
  }

  /** The summed loss of these rows. */
  sumOver(rows: Int32Array): number {
    const { batch, errors, labels } = this;
    const { columns, values } = this.points;
    this.size = rows.length;
    for (let i = 0; i < rows.length; i++) {
      for (let k = 0; k < columns; k++) batch.values[i * columns + k] = values[rows[i] * columns + k];
    }
    const logits = this.pass.forward(sliceRows(batch, 0, rows.length)).values;
    let loss = 0;
    for (let i = 0; i < rows.length; i++) {
      loss += logLoss(logits[i], labels[rows[i]]);
      errors[i] = (sigmoid(logits[i]) - labels[rows[i]]) / rows.length;
    }
    return loss;
  }

  /** The gradient of the mean loss of the rows that were last summed. */
  gradient(): Float64Array {
    return this.pass.parameterGradient(this.errors.subarray(0, this.size));
  }
}

/** Trains a ReLU network to tell labels 0 and 1 apart, and stops early by the loss on some rows that it sets aside. */
export function fitPerceptron(
  points: Matrix,
  labels: Uint8Array,
  { hidden, learningRate, epochs, patience, batchSize, split }: PerceptronSettings,
  random: Random,
  progress: (fraction: number) => void,
): { network: NeuralNetwork; curve: LearningCurve } {
  const network = randomNetwork([points.columns, ...hidden, 1], "relu", random.fork("weights"));
  const order = random.fork("validation").permutation(points.rows);
  const aside = Math.max(1, Math.floor(VALIDATION_SHARE * points.rows));
  const [validationRows, trainingRows] = split?.map((rows) => rows.slice()) ?? [
    order.subarray(0, aside),
    order.subarray(aside),
  ];
  const batches = random.fork("batches");
  const optimiser = new Adam(network.parameters, learningRate);
  const curve = { training: [] as number[], validation: [] as number[], best: 0 };
  const kept = network.parameters.slice();

  withMachine((machine) => {
    const loss = new BatchLoss(machine, network, points, labels, Math.min(batchSize, points.rows));
    const meanLoss = (rows: Int32Array, afterBatch?: () => void) => {
      let total = 0;
      for (let start = 0; start < rows.length; start += batchSize) {
        total += loss.sumOver(rows.subarray(start, start + batchSize));
        afterBatch?.();
      }
      return total / rows.length;
    };
    for (let epoch = 1; epoch <= Math.min(epochs, curve.best + patience); epoch++) {
      progress((epoch - 1) / epochs);
      const training = meanLoss(batches.shuffle(trainingRows), () => optimiser.descend(loss.gradient()));
      const validation = meanLoss(validationRows);
      if (!Number.isFinite(training + validation)) break;
      curve.training.push(training);
      curve.validation.push(validation);
      if (curve.best > 0 && validation >= curve.validation[curve.best - 1]) continue;
      curve.best = epoch;
      kept.set(network.parameters);
    }
  });
  return { network: { ...network, parameters: kept }, curve };
}
