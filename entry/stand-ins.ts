// The built-in test to name when an outside one refuses a design and names none itself.
import type { Test } from "../src/contract/define.js";
import type { Question } from "../src/contract/description.js";

const STAND_INS: Partial<Record<Question, string>> = {
  "two-sample": "mmd",
  "where-and-when": "regression-two-sample",
  independence: "hsic",
  "goodness-of-fit": "ksd",
  equivalence: "mmd-equivalence",
};

export function withStandIn<Outside extends Test>(test: Outside): Outside {
  const other = STAND_INS[test.question];
  const instead = other && `Among the built-in tests, ${other} answers the same question under a design.`;
  return { ...test, designs: { takes: [], ...(instead && { instead }), ...test.designs } };
}
