import { assertFollowsBlockDesign, assertFollowsGroupDesign } from "../kit/designs.js";

describe("under a design, the p-value is the share of the arrangements that reach the statistic, in", () => {
  for (const kernel of ["gaussian", "linear"])
    it(`mmd, ${kernel}`, () => assertFollowsGroupDesign("mmd", { options: { kernel } }));
  for (const options of [{}, { estimator: "unbiased" }, { method: "disco" }])
    it(`energy, ${JSON.stringify(options)}`, () => assertFollowsGroupDesign("energy", { options }));
  for (const shrinkage of ["none", "scose", "fcose"])
    it(`hsic, ${shrinkage}`, () => assertFollowsBlockDesign("hsic", { options: { shrinkage } }));
  for (const form of ["generalized", "weighted", "maxType"])
    it(`edge-count, ${form}`, () => assertFollowsGroupDesign("edge-count", { options: { form } }));
  it("edge-count, original", () =>
    assertFollowsGroupDesign("edge-count", { options: { form: "original" }, evidence: ({ statistic }) => -statistic }));
  for (const form of ["quadratic", "weighted", "max"])
    it(`rise, ${form}`, () => assertFollowsGroupDesign("rise", { options: { form } }));
  it("mates", () => assertFollowsGroupDesign("mates", { columns: 3 }));
  for (const options of [{}, { lambda: "theory" }, { normalize: false }])
    it(`mmd-fuse, ${JSON.stringify(options)}`, () => assertFollowsGroupDesign("mmd-fuse", { options }));
  for (const method of ["chen-qin", "bai-saranadasa", "srivastava-du", "hotelling"])
    for (const columns of [1, 3])
      it(`mean-difference, ${method} on ${columns}`, () =>
        assertFollowsGroupDesign("mean-difference", { columns, options: { method } }));
  it("distance-covariance", () => assertFollowsBlockDesign("distance-covariance"));
});
