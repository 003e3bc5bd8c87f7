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
import type { Test } from "../src/contract/define.js";
import type { Citation } from "../src/contract/description.js";

const published = (citation: Citation): Citation => ({ ...citation, publication: BIBLIOGRAPHY[citation.title] });

const withPublications = (test: Test): Test => ({
  ...test,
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
].map(withPublications);
