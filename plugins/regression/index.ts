import conditionalIndependence from "./conditional-independence/index.js";
import kernelManova from "./kernel-manova/index.js";
import regressionTwoSample from "./regression-two-sample/index.js";

export const regressionTests = [regressionTwoSample, kernelManova, conditionalIndependence];
