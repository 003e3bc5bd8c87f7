// Which test a set of pairs gets, and when not to trust it.
import { type Context, Refusal, remedied, sum } from "nullbench/plugin";
import type { Settings } from "./about.js";
import type { EdgeKind } from "./edges.js";
import { tailsAreTooHeavy } from "./heavy-tails.js";
import { type Design, gaussianTest, glmTest } from "./projected-tests.js";

// Edges present, or absent, for each tested direction in a group, below which the chi-square is rough.
const EDGES_PER_DIRECTION = 5;

export function testSet(
  design: Design,
  edges: EdgeKind,
  { variance, overdispersed }: Settings,
  { warn }: Pick<Context, "warn">,
) {
  const sizes = design.groups.map(({ length }) => length);
  const df = design.basis?.length ?? design.groups[0][0].length - design.ignored.length;
  if (df === 0)
    throw new Refusal(
      remedied("No direction is left to test on these pairs.", "drop the correction", "test more pairs", {
        words: "set projection=split or block",
        offers: [{ options: { projection: "split" } }, { options: { projection: "block" } }],
      }),
    );
  if (edges === "gaussian") {
    if (overdispersed) warn("The option overdispersed has no effect on Gaussian edges.");
    return gaussianTest(design, variance !== "auto" ? variance : sum(sizes) === 2 ? "orthogonal" : "projected");
  }
  if (variance !== "auto") warn(`The option variance has no effect on ${edges} edges.`);
  const lone = edges === "binary" && sizes.includes(1);
  if (overdispersed && lone) warn("One binary network cannot show overdispersion, so the dispersion stays at 1.");
  return glmTest(design, edges, overdispersed && !lone);
}

/** For a p-value from the F or the chi-square law. One that is counted from arrangements needs neither. */
export function warnIfLawIsRough(design: Design, edges: EdgeKind, df: number, { warn }: Context): void {
  if (edges === "gaussian") {
    if (tailsAreTooHeavy(design))
      warn(
        "The weights have heavy tails and the groups are unequal, so the p-value can be too small. Take logarithms or ranks of the weights, or use equal groups.",
      );
    return;
  }
  const rarer = design.groups.map((networks) => {
    const present = sum(networks.map((values) => sum(values)));
    return edges === "binary" ? Math.min(present, networks.length * networks[0].length - present) : present;
  });
  if (Math.min(...rarer) < EDGES_PER_DIRECTION * df)
    warn(
      "One group has too few edges present, or absent, on the tested pairs to trust the chi-square. Lower dimension, or test more pairs.",
    );
}
