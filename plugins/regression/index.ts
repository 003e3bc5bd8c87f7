import regressionTwoSample from "./regression-two-sample/index.js";

export const regressionTests = [regressionTwoSample];
