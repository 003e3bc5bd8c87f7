// Comparisons among the groups' effects.
import {
  addScaled,
  combineFeatures,
  dot,
  type Model,
  momentEigenpairs,
  orthonormalBasis,
  quoted,
  Refusal,
  remedied,
  sum,
} from "nullbench/plugin";
import type { Hypothesis, ModelMatrix } from "./model-matrix.js";
import type { Settings } from "./options.js";

interface Contrast {
  readonly name: string;
  readonly weights: readonly number[];
}

export function checkContrasts({ groups, covariate }: Model, { contrast, contrasts, interaction }: Settings): void {
  if (contrast === "none" && contrasts === "none") return;
  if (covariate || interaction) {
    throw new Refusal(
      `Contrasts compare groups, and cannot go with ${covariate ? "a covariate as the tested term" : "an interaction"}. Leave out one of them.`,
    );
  }
  if (contrast === "none") return;
  const size = sum(contrast.map(Math.abs));
  if (contrast.length !== groups.length || size === 0 || Math.abs(sum(contrast)) > 1e-9 * size) {
    throw new Refusal(
      remedied(
        `contrast needs ${groups.length} weights, one for each group, that add up to 0 and are not all 0. ` +
          "For example,",
        { options: { contrast: groups.map((_, index) => [1, -1][index] ?? 0).join(",") } },
      ),
    );
  }
}

/** The indices of each two groups: (0, 1), (0, 2), …, (1, 2), … */
export const pairsOf = ({ groups }: Model): [number, number][] =>
  groups.flatMap((_, a) => groups.slice(a + 1).map((__, after): [number, number] => [a, a + 1 + after]));

export function listContrasts(model: Model, kind: Settings["contrasts"]): Contrast[] {
  const { groups } = model;
  if (kind === "none") return [];
  if (kind === "one-vs-all") {
    return groups.map(({ name }, own) => ({
      name: `${name} vs all`,
      weights: groups.map((_, index) => Number(index === own) - 1 / groups.length),
    }));
  }
  return pairsOf(model).map(([a, b]) => ({
    name: `${groups[a].name} vs ${groups[b].name}`,
    weights: groups.map((_, index) => Number(index === a) - Number(index === b)),
  }));
}

/**
 * A contrast's direction, X(XᵀX)⁻¹Lᵀ, is the vector within the groups' hypothesis whose sum over each group is that
 * group's weight. There is none if the given terms hide the comparison.
 */
export function contrastHypotheses(
  { groups }: Model,
  modelMatrix: ModelMatrix,
  contrasts: readonly Contrast[],
): Hypothesis[] {
  if (contrasts.length === 0) return [];
  const { basis } = modelMatrix.hypotheses[0];
  const groupSums = basis.map((direction) =>
    Float64Array.from(groups, ({ start, data }) => sum(direction.subarray(start, start + data.rows))),
  );
  const { values, vectors } = momentEigenpairs(groupSums);
  const images = combineFeatures(groupSums, vectors);
  return contrasts.map(({ name, weights }) => {
    const largest = Math.max(...weights.map(Math.abs));
    const missed = Float64Array.from(weights, (weight) => weight / largest);
    const coefficients = new Float64Array(basis.length);
    images.forEach((image, t) => {
      const amount = dot(image, missed) / (groups.length * values[t]);
      addScaled(coefficients, vectors[t], amount);
      addScaled(missed, image, -amount);
    });
    if (!(dot(missed, missed) < 1e-12)) {
      throw new Refusal(
        `The comparison ${quoted(name)} cannot be told apart from the given terms. ` +
          "Use --levels to keep only groups that share their levels, or give fewer terms.",
      );
    }
    return { name, basis: orthonormalBasis(combineFeatures(basis, [coefficients])) };
  });
}
