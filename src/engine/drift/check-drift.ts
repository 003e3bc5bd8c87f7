// Has a table drifted? Every check of two versions, with one chance of a false alarm for them all.
import { version } from "../../../package.json";
import { SMALLEST_P_VALUE, type Test } from "../../contract/define.js";
import type { Diagnostic } from "../../contract/diagnostics.js";
import { resolveValue } from "../../contract/resolve-options.js";
import { holm } from "../../numerics/multiplicity.js";
import { Random } from "../../numerics/random.js";
import { thisThread } from "../../numerics/threads.js";
import { Refusal } from "../../refusal.js";
import type { Table } from "../../table/table.js";
import { counted, formatCount, listed, quoted } from "../../wording.js";
import { provenanceOf } from "../run/analyse.js";
import type { Host } from "../run/host.js";
import { loadTables } from "../run/tables.js";
import { settingOf } from "../settings.js";
import { labelsIn, numbersOf } from "./cells.js";
import { type Checking, checkLabels, checkMissing, checkNumbers, type Found } from "./column-checks.js";
import { comparedText, type Comparison, comparisonsOf } from "./comparisons.js";
import { DRIFT } from "./description.js";
import { checkEmbedding, checkTogether, featuresOf, MOST_ROWS, thinned } from "./joint-checks.js";
import { type CheckedField, compareSchemas } from "./schema.js";
import { testerOf } from "./tester.js";
import type { DriftCheck, DriftRequest, DriftResult } from "./types.js";
import { driftVerdict } from "./verdict.js";

const JOINT = "All columns together";
const MOST_CHARTS = 60;
const FEW_ROWS = 10;
const GAP = {
  name: "Gap",
  help: "The largest difference between the versions in the share of rows of some kind, from 0 to 1.",
};

type Looked = Pick<DriftCheck, "name" | "kind"> & { readonly found: Found | undefined };

const cellsOf = (tables: readonly Table[], field: CheckedField, comparison: Comparison) =>
  field.kind === "labels" ? labelsIn(tables, field, comparison) : numbersOf(field, comparison);

function checkField(tables: readonly Table[], field: CheckedField, checking: Checking, random: Random): Looked[] {
  const { name, kind, versions } = field;
  const cells = cellsOf(tables, field, checking.comparison);
  function values() {
    if (kind !== "embedding") return (kind === "labels" ? checkLabels : checkNumbers)(name, cells, checking);
    const some = thinned(checking.comparison, MOST_ROWS.whole, random);
    return checkEmbedding(
      name,
      versions[0].map((_, place) => numbersOf(field, some, place)),
      checking,
    );
  }
  return [
    { name, kind: "missing", found: checkMissing(name, cells, checking) },
    { name, kind: "values", found: values() },
  ];
}

function checkJointly(
  tables: readonly Table[],
  fields: readonly CheckedField[],
  checking: Checking,
  random: Random,
): Looked[] {
  const plain = fields.filter(({ kind }) => kind !== "embedding");
  if (plain.length < 2) return [];
  const some = thinned(checking.comparison, MOST_ROWS.pairs, random);
  const features = plain.flatMap((field) => featuresOf(field.name, cellsOf(tables, field, some)));
  return features.length < 2
    ? []
    : checkTogether(features, checking).map((found) => ({ name: JOINT, kind: "joint", found }));
}

/** One check for each column and kind. Where it was looked at in several ways, the best counts, allowing for their number. */
function merged(looked: readonly Looked[], minEffect: number) {
  const ways = new Map<string, (Looked & { found: Found })[]>();
  for (const { found, ...own } of looked) {
    const key = `${own.kind} ${own.name}`;
    if (found) ways.set(key, [...(ways.get(key) ?? []), { ...own, found }]);
  }
  const matters = ({ found }: { found: Found }) => Number(found.gap >= minEffect);
  return [...ways.values()].map((own) => {
    const [best] = own.toSorted((a, b) => matters(b) - matters(a) || a.found.pValue - b.found.pValue);
    return { ...best, pValue: Math.max(SMALLEST_P_VALUE, Math.min(1, own.length * best.found.pValue)) };
  });
}

function decided(
  looked: readonly Looked[],
  { alpha, minEffect, charts }: { alpha: number; minEffect: number; charts: boolean },
) {
  const all = merged(looked, minEffect);
  const adjusted = holm(all.map(({ pValue }) => pValue));
  const ranked = all
    .map((own, at) => ({
      ...own,
      pAdjusted: adjusted[at],
      reject: adjusted[at] <= alpha && own.found.gap >= minEffect,
    }))
    .sort((a, b) => Number(b.reject) - Number(a.reject) || b.found.gap - a.found.gap);
  const diagnostics: Diagnostic[] = [];
  const checks = ranked.map(({ name, kind, found, ...evidence }): DriftCheck => {
    const chart = charts &&
      found.chart &&
      diagnostics.length < MOST_CHARTS && { chart: diagnostics.push(found.chart()) - 1 };
    return {
      name,
      kind,
      test: found.test,
      ...evidence,
      effect: { ...GAP, value: found.gap },
      sentence: found.sentence,
      ...chart,
    };
  });
  return { checks, diagnostics };
}

function fewRowsWarnings(comparisons: readonly Comparison[]): string[] {
  const few = comparisons.filter(({ sides }) => sides.some(({ rows }) => rows.length < FEW_ROWS));
  return few.map(({ words }) => `Comparing ${words} can show only a gross change, because the rows are so few.`);
}

export async function checkDrift(tests: readonly Test[], request: DriftRequest, host: Host): Promise<DriftResult> {
  if (request.data.length !== 2)
    throw new Refusal("A check for drift takes two tables: the old version, and then the new one.");
  const [seed, alpha] = (["seed", "alpha"] as const).map((name) => settingOf(name, request[name]));
  const minEffect = resolveValue("--min-effect", request.minEffect, DRIFT.options.minEffect) as number;
  const tables = await loadTables(request.data, request.reading, host);
  const { checked, common, untested, ...changes } = compareSchemas(tables, request);
  const identifiers = common.filter(({ name }) => untested.some((own) => own.name === name));
  const { shared, comparisons } = comparisonsOf(tables, common, identifiers);

  const random = Random.fromSeed(seed);
  const mostChecks = 2 * comparisons.length * (2 * checked.length + 1);
  const test = testerOf(
    tests,
    { random: random.fork("tests"), threads: thisThread, alpha, progress() {} },
    alpha / (2 * mostChecks),
  );
  const looked = comparisons.flatMap((comparison, place) => [
    ...checked.flatMap((field, at) => {
      host.progress("Checking the columns", (place + at / (checked.length + 1)) / comparisons.length);
      return checkField(tables, field, { comparison, test }, random.fork("rows"));
    }),
    ...checkJointly(tables, checked, { comparison, test }, random.fork("rows")),
  ]);
  const { checks, diagnostics } = decided(looked, { alpha, minEffect, charts: request.diagnostics !== false });

  const reject = checks.some((check) => check.reject) || changes.removed.length + changes.retyped.length > 0;
  if (!reject && comparisons.length > 0 && checked.length === 0)
    throw new Refusal(
      `${listed(tables.map(({ name }) => name))} have no column in common that can be checked. Name some with --columns.`,
    );
  const notTested = untested.map(({ name, reason }) => `${quoted(name)} (${reason})`);
  const isThinned =
    checked.length > 1 && comparisons.some(({ sides }) => sides.some(({ rows }) => rows.length > MOST_ROWS.pairs));
  return {
    reject,
    verdict: driftVerdict({ ...changes, checks, alpha, minEffect, isUnchanged: comparisons.length === 0 }),
    alpha,
    minEffect,
    rows: { old: tables[0].rows, new: tables[1].rows, shared },
    compared:
      comparedText(shared, comparisons) +
      (isThinned ? ` All columns together are checked on a random ${formatCount(MOST_ROWS.pairs)} rows of each.` : ""),
    schema: { added: changes.added, removed: changes.removed, retyped: changes.retyped.map(({ name }) => name) },
    checks,
    untested,
    warnings: [
      ...new Set(tables.flatMap(({ warnings }) => warnings)),
      ...(untested.length > 0
        ? [
            `${counted(untested.length, "column was", "columns were")} not tested: ${listed(notTested)}. To test one, name it in --columns.`,
          ]
        : []),
      ...fewRowsWarnings(comparisons),
    ],
    diagnostics,
    provenance: {
      version,
      seed,
      options: { minEffect },
      columns: checked.map(({ name }) => name),
      files: tables.map(provenanceOf),
    },
  };
}
