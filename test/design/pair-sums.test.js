import { assertFollowsBlockDesign, assertFollowsGroupDesign } from "../kit/designs.js";

describe("under a design, the p-value is the share of the arrangements that reach the statistic, in", () => {
  for (const kernel of ["gaussian", "linear"])
    it(`mmd, ${kernel}`, () => assertFollowsGroupDesign("mmd", { options: { kernel } }));
  for (const options of [{}, { estimator: "unbiased" }, { method: "disco" }])
    it(`energy, ${JSON.stringify(options)}`, () => assertFollowsGroupDesign("energy", { options }));
  for (const shrinkage of ["none", "scose", "fcose"])
    it(`hsic, ${shrinkage}`, () => assertFollowsBlockDesign("hsic", { options: { shrinkage } }));
  it("distance-covariance", () => assertFollowsBlockDesign("distance-covariance"));
});
