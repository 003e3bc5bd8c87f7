import ksdEquivalence from "./equivalence/ksd-equivalence/index.js";
import mmdEquivalence from "./equivalence/mmd-equivalence/index.js";
import meanShrinkage from "./estimate/mean-shrinkage/index.js";
import fssd from "./goodness-of-fit/fssd/index.js";
import kernelNormality from "./goodness-of-fit/kernel-normality/index.js";
import ksd from "./goodness-of-fit/ksd/index.js";
import distanceCovariance from "./independence/distance-covariance/index.js";
import dualIndependence from "./independence/dual-independence/index.js";
import hsic from "./independence/hsic/index.js";
import blockKernel from "./two-sample/block-kernel/index.js";
import crossMmd from "./two-sample/cross-mmd/index.js";
import dual from "./two-sample/dual/index.js";
import energy from "./two-sample/energy/index.js";
import kernelQuantile from "./two-sample/kernel-quantile/index.js";
import kfda from "./two-sample/kfda/index.js";
import meanDifference from "./two-sample/mean-difference/index.js";
import mmd from "./two-sample/mmd/index.js";
import mmdAgg from "./two-sample/mmd-agg/index.js";
import mmdFuse from "./two-sample/mmd-fuse/index.js";
import mmdLinear from "./two-sample/mmd-linear/index.js";
import sequential from "./two-sample/sequential/index.js";

/** Within a question, lists show them in this order. */
export const kernelTests = [
  mmd,
  energy,
  mmdFuse,
  mmdAgg,
  dual,
  crossMmd,
  blockKernel,
  mmdLinear,
  sequential,
  meanDifference,
  kfda,
  kernelQuantile,
  distanceCovariance,
  hsic,
  dualIndependence,
  ksd,
  fssd,
  kernelNormality,
  mmdEquivalence,
  ksdEquivalence,
  meanShrinkage,
];
