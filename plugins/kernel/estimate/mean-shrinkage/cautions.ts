// What cannot be asked, and what deserves a second look.
import { listedInQuotes, type Matrix, Refusal, remedied, rowOf, type Samples } from "nullbench/plugin";
import type { KernelMean } from "./means.js";
import type { Settings } from "./options.js";

export function checkRequest({ groups, pooled, tables, labels }: Samples, settings: Settings): void {
  const { use, components } = settings;
  if (tables.target && (settings.estimator !== "bound" || use !== "estimate"))
    throw new Refusal("A target table needs estimator=bound and use=estimate. Set both, or leave the table out.");
  if (labels.label && use !== "groups")
    throw new Refusal("The label role serves only use=groups. Set that, or leave the role out.");
  if ((use === "classify" || use === "groups") && groups.length < 2)
    throw new Refusal(`use=${use} needs at least two groups. Give --group, or one file for each group.`);
  if (use === "classify" && !tables.query)
    throw new Refusal("use=classify needs rows to classify. Give them with --table query=FILE.");
  if (use !== "density") return;
  if (groups.length > 1)
    throw new Refusal(
      remedied(
        "use=density fits one sample, not several groups.",
        { roles: { group: null } },
        "pick one with --levels",
      ),
    );
  if (settings.kernel === "laplace")
    throw new Refusal(
      remedied("use=density has no formula for the laplace kernel.", {
        words: "set kernel to gaussian or polynomial",
        offers: [{ options: { kernel: "gaussian" } }, { options: { kernel: "polynomial" } }],
      }),
    );
  if (2 * components > pooled.rows) {
    throw new Refusal(
      remedied(`${components} components are too many for ${pooled.rows} rows.`, {
        options: { components: Math.floor(pooled.rows / 2) },
        or: "fewer",
      }),
    );
  }
}

function hasDuplicates(points: Matrix): boolean {
  return new Set(Array.from({ length: points.rows }, (_, row) => rowOf(points, row).join())).size < points.rows;
}

export function warnOfMeans(
  means: readonly KernelMean[],
  { estimator, lambda }: Settings,
  warn: (message: string) => void,
): void {
  if (lambda !== "auto" || estimator === "empirical" || estimator === "bound") return;
  const warnWhere = (applies: (found: KernelMean) => boolean, sentence: string) => {
    const names = means.filter(applies).map(({ name }) => name);
    if (names.length > 0) warn(`In ${listedInQuotes(names)}, ${sentence}`);
  };
  warnWhere(
    ({ points }) => hasDuplicates(points),
    "some rows are duplicates. They vouch for one another when one is left out, so lambda may be too small. Remove them if they are copies.",
  );
  const remedy = "The bandwidth may be too narrow, or the linear kernel's rows centred on 0.";
  if (estimator === "regularized") {
    warnWhere(
      ({ chosen }) => chosen.lambda === null,
      `the rows are no more alike than unrelated ones, so the estimate is shrunk to 0. ${remedy}`,
    );
    return;
  }
  warnWhere(
    ({ spectral }) => spectral?.end === "lowest",
    "the best lambda is the lowest of the range searched, so the estimate is nearly the plain average.",
  );
  warnWhere(
    ({ spectral }) => spectral?.end === "highest",
    `the best lambda is the highest of the range searched, so the estimate is nearly 0. ${remedy}`,
  );
}
