// The composition root: the one place that names the families of built-in tests.
import { BIBLIOGRAPHY } from "../plugins/bibliography.js";
import { classicalTests } from "../plugins/classical/index.js";
import { classifierTests } from "../plugins/classifier/index.js";
import { distanceTests } from "../plugins/distance/index.js";
import { graphTests } from "../plugins/graph/index.js";
import { kernelTests } from "../plugins/kernel/index.js";
import { networkTests } from "../plugins/network/index.js";
import { preferenceTests } from "../plugins/preference/index.js";
import { rankTests } from "../plugins/rank/index.js";
import { regressionTests } from "../plugins/regression/index.js";
import { transportTests } from "../plugins/transport/index.js";
import type { DriftUse, Test } from "../src/contract/define.js";
import type { Citation } from "../src/contract/description.js";

const published = (citation: Citation): Citation => ({ ...citation, publication: BIBLIOGRAPHY[citation.title] });

const DRIFT_USES: Readonly<Record<string, DriftUse>> = {
  "kolmogorov-smirnov": "numbers",
  contingency: "labels",
  "t-test": "means",
  mmd: "rows",
};

const completed = (test: Test): Test => ({
  ...test,
  checksDrift: DRIFT_USES[test.id],
  citation: test.citation && published(test.citation),
  variants: test.variants?.map((variant) => ({ ...variant, citation: published(variant.citation) })),
});

export const builtInTests: readonly Test[] = [
  ...kernelTests,
  ...distanceTests,
  ...graphTests,
  ...rankTests,
  ...preferenceTests,
  ...networkTests,
  ...regressionTests,
  ...transportTests,
  ...classifierTests,
  ...classicalTests,
].map(completed);
