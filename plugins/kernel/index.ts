import distanceCovariance from "./independence/distance-covariance/index.js";
import hsic from "./independence/hsic/index.js";
import energy from "./two-sample/energy/index.js";
import mmd from "./two-sample/mmd.js";

/** Within a question, lists show them in this order. */
export const kernelTests = [mmd, energy, distanceCovariance, hsic];
