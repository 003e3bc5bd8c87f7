// How far the leading column differs between the two groups, under the picture of the data.
import { effectText, formatterFor } from "../../src/contract/effect-text.js";
import type { Estimate, Result } from "../../src/contract/result.js";
import { groupNamesOf } from "../../src/output/text.js";
import { formatCount } from "../../src/wording.js";
import type { Build, Child } from "../elements.js";
import { unbroken } from "./prose.js";

export function estimatesView(h: Build, result: Result): Child {
  const { estimates = [], alpha } = result;
  if (estimates.length === 0) return undefined;
  const [{ column, pickedFrom }] = estimates;
  const [first, second] = groupNamesOf(result);
  const valuesText = ({ groups }: Estimate) => groups.map((value) => formatterFor(groups)(value)).join(" against ");
  const line = (estimate: Estimate) =>
    h(
      "p",
      {},
      h("b", {}, `${estimate.name}: `),
      ...unbroken(h, `${effectText(estimate, alpha)}, from ${valuesText(estimate)}`),
    );
  const picked =
    pickedFrom &&
    ` It differs most of ${formatCount(pickedFrom)} columns, and the intervals do not allow for that choice.`;
  return h(
    "section",
    { class: "estimates", "aria-label": "Estimates" },
    h(
      "p",
      { class: "help" },
      h("b", {}, `${column}, ${first} against ${second}.`),
      " This describes, and is no test.",
      picked || undefined,
    ),
    ...estimates.filter((estimate) => estimate.column === column).map(line),
  );
}
