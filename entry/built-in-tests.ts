// The composition root: the one place that names the families of built-in tests.
import { classicalTests } from "../plugins/classical/index.js";
import { classifierTests } from "../plugins/classifier/index.js";
import { graphTests } from "../plugins/graph/index.js";
import { kernelTests } from "../plugins/kernel/index.js";
import { networkTests } from "../plugins/network/index.js";
import { preferenceTests } from "../plugins/preference/index.js";
import { rankTests } from "../plugins/rank/index.js";
import { regressionTests } from "../plugins/regression/index.js";
import { transportTests } from "../plugins/transport/index.js";
import type { Test } from "../src/contract/define.js";

export const builtInTests: readonly Test[] = [
  ...kernelTests,
  ...graphTests,
  ...rankTests,
  ...preferenceTests,
  ...networkTests,
  ...regressionTests,
  ...transportTests,
  ...classifierTests,
  ...classicalTests,
];
