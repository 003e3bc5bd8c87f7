// The exact moments, under random relabelling, of weighted graphs' sums within two groups.
//
// Two combinations of those sums are uncorrelated. The weighted one grows when both groups keep to themselves, as under
// a shift. The difference moves when one group is more tightly packed than the other.
import { createMatrix, dot, type Matrix, mean, sum, symmetricEigen } from "nullbench/plugin";
import { graphProduct, type WeightedGraph, type WithinSums } from "./weighted-graph.js";

// Below this share of what it was subtracted from, a variance is rounding.
const NO_VARIANCE = 1e-10;

// Below this eigenvalue of their correlations, graphs say the same thing.
const REDUNDANT = 1e-8;

/** Standardized. One is absent when the graph's shape fixes it, as equal degrees fix the difference. */
export interface GraphScores {
  readonly weighted?: number;
  readonly difference?: number;
}

/** One of the two combinations, across the graphs. */
class Combination {
  /** The graphs in which it varies. */
  readonly varying: readonly number[];
  readonly correlations: Matrix;
  private readonly deviations: readonly number[];
  /** Vectors whose products with the scores are uncorrelated and of variance 1. */
  private readonly whitening: readonly Float64Array[];

  constructor(covariance: (s: number, t: number) => number, varies: readonly boolean[]) {
    this.deviations = varies.map((yes, s) => (yes ? Math.sqrt(covariance(s, s)) : 0));
    const varying = (this.varying = varies.flatMap((yes, s) => (yes ? [s] : [])));
    this.correlations = createMatrix(varying.length, varying.length, (a, b) => {
      const [s, t] = [varying[Math.max(a, b)], varying[Math.min(a, b)]];
      return covariance(s, t) / this.deviations[s] / this.deviations[t];
    });
    const { values, vectors } = varying.length > 0 ? symmetricEigen(this.correlations) : { values: [], vectors: [] };
    this.whitening = vectors.flatMap((vector, at) =>
      values[at] > REDUNDANT ? [vector.map((entry) => entry / Math.sqrt(values[at]))] : [],
    );
  }

  /** How many independent directions it has. */
  get df(): number {
    return this.whitening.length;
  }

  standardize(value: number, graph: number): number | undefined {
    return this.deviations[graph] > 0 ? value / this.deviations[graph] : undefined;
  }

  /** The squared Mahalanobis length of the graphs' scores. */
  quadraticForm(scores: readonly (number | undefined)[]): number {
    const present = this.varying.map((graph) => scores[graph]!);
    return sum(this.whitening.map((vector) => dot(vector, present) ** 2));
  }
}

export class GraphMoments {
  readonly weighted: Combination;
  readonly difference: Combination;
  /** Each graph's mean weight over all ordered pairs. */
  private readonly meanWeights: readonly number[];

  constructor(
    graphs: readonly WeightedGraph[],
    private readonly m: number,
    private readonly n: number,
  ) {
    const [rows, pairs] = [m + n, (m + n) * (m + n - 1)];
    const means = (this.meanWeights = graphs.map(({ rowSums }) => sum(rowSums) / pairs));
    const centredRows = graphs.map(({ rowSums }) => {
      const centre = mean(rowSums);
      return rowSums.map((rowSum) => rowSum - centre);
    });
    const products = graphs.map((graph, s) => graphs.slice(0, s + 1).map((other) => graphProduct(graph, other)));
    // The centred sums of products of the entries, of the row sums, and of what the row sums leave unexplained.
    const ofEntries = (s: number, t: number) => products[s][t] - pairs * means[s] * means[t];
    const ofRows = (s: number, t: number) => dot(centredRows[s], centredRows[t]);
    const ofRest = (s: number, t: number) => ofEntries(s, t) - (2 * ofRows(s, t)) / (rows - 2);
    const varies = (part: (s: number) => number) =>
      graphs.map((_, s) => ofEntries(s, s) > NO_VARIANCE * products[s][s] && part(s) > NO_VARIANCE * ofEntries(s, s));

    const restFactor = (2 * m * n * (m - 1) * (n - 1)) / (pairs * (rows - 2) * (rows - 3));
    this.weighted = new Combination(
      (s, t) => restFactor * ofRest(s, t),
      varies((s) => ofRest(s, s)),
    );
    this.difference = new Combination(
      (s, t) => (4 * m * n * ofRows(s, t)) / pairs,
      varies((s) => ofRows(s, s) / (rows - 1)),
    );
  }

  /** The sums that a graph has on average. */
  expected(graph = 0, m = this.m): WithinSums {
    const [n, meanWeight] = [this.m + this.n - m, this.meanWeights[graph]];
    return { withinX: m * (m - 1) * meanWeight, withinY: n * (n - 1) * meanWeight, sizeX: m };
  }

  /** With other sizes than the observed ones, each variance changes by one factor for all graphs. */
  scores({ withinX, withinY, sizeX: m }: WithinSums, graph = 0): GraphScores {
    const n = this.m + this.n - m;
    const expected = this.expected(graph, m);
    const [a, b] = [withinX - expected.withinX, withinY - expected.withinY];
    const ofDifference = (m * n) / (this.m * this.n);
    const ofWeighted = Math.min(m, n) < 2 ? NaN : (ofDifference * (m - 1) * (n - 1)) / ((this.m - 1) * (this.n - 1));
    return {
      weighted: this.weighted.standardize(((n - 1) * a + (m - 1) * b) / (m + n - 2) / Math.sqrt(ofWeighted), graph),
      difference: this.difference.standardize((a - b) / Math.sqrt(ofDifference), graph),
    };
  }
}
