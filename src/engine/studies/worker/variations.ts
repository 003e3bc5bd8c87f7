// From a variation to the input and the seed of its run.
import type { Test } from "../../../contract/define.js";
import { isStructured } from "../../../design/design.js";
import type { NullData } from "../../../input/types.js";
import { rowFilter } from "../../../input/where.js";
import { Random } from "../../../numerics/random.js";
import { thisThread } from "../../../numerics/threads.js";
import { Refusal } from "../../../refusal.js";
import type { Material } from "../../requests.js";
import { warnOfDominantRows } from "../../run/cautions.js";
import { contextFor, prepare, type Prepared } from "../../run/prepare.js";
import { withUsualResamples } from "../../run/rounds.js";
import { warnOfUndeclaredDesign } from "../../run/undeclared.js";
import type { Variation } from "../jobs.js";
import type { RowRequest } from "../types.js";
import { nullDataOf } from "./null-data.js";
import { rearrangedInputs, reorderedInputs } from "./rearranged.js";
import { subsamplerOf } from "./subsample.js";

type Warn = (message: string) => void;

export const ignore = () => {};

const WITHOUT_A_WAY: Partial<Record<Test["question"], string>> = {
  equivalence:
    'Its null hypothesis is a difference of at least the margin, which no shuffle makes true. "nullbench power" shows how often it finds equivalence.',
  "goodness-of-fit": "It has no way of drawing rows from its model.",
};

/** The test's own way, or else that of its design or its kind of input. Throws a `Refusal` if none is sound. */
export function nullInputsFor(test: Test, input: Prepared, material: Material): NullData<Prepared> {
  const { options, seed, alpha } = material;
  const { data, design } = input;
  if (design.ordered) return reorderedInputs(input);
  const random = Random.fromSeed(seed).fork("null model");
  const context = contextFor(input, material, { random, threads: thisThread, alpha, warn: ignore, progress: ignore });
  const reason = WITHOUT_A_WAY[test.question];
  // A test's own shuffle would break up the design's subjects, while rows drawn from a model suit any design.
  const rearranges = isStructured(design) && !reason;
  const own =
    rearranges && !test.designs?.byFormula
      ? undefined
      : test.nullData?.(data, withUsualResamples(test, input.size, options), context);
  if (rearranges && !own) return rearrangedInputs(input, design);
  const way = own ?? (reason ? undefined : nullDataOf(data));
  if (way) return { method: way.method, caveat: way.caveat, draw: (stream) => ({ ...input, data: way.draw(stream) }) };
  throw new Refusal(reason ?? "Its data have no groups or blocks to shuffle, and it has no way of its own.");
}

function onFirstUse<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** What several variations have in common is worked out once. */
export function variationsOf(test: Test, material: Material) {
  const { tables, seed } = material;
  const whole = onFirstUse(() => prepare(test, material, ignore));
  const nullInputs = onFirstUse(() => nullInputsFor(test, whole(), material));
  const subsampler = onFirstUse(() => subsamplerOf(whole(), tables, test.wholeGroups));
  // The rows of one screen all filter on the same column.
  let filters: ReturnType<typeof rowFilter>[] | undefined;

  function tablesOf({ files, where = {}, roles }: RowRequest) {
    if (files) return files.map((file) => tables[file]);
    const [[column, label] = []] = Object.entries(where);
    if (column === undefined || label === undefined) return tables;
    filters ??= tables.map((table) => rowFilter(table, column, roles));
    return filters.map((filter) => filter(label));
  }

  return (variation: Variation, warn: Warn): { input: Prepared; random: Random } => {
    const random = Random.fromSeed(seed);
    if (variation.kind === "row") {
      const { request } = variation;
      const own = tablesOf(request);
      const input = prepare(test, { ...material, tables: own, roles: request.roles }, warn);
      if (variation.shuffle !== undefined) {
        const stream = random.fork("row shuffle").fork(variation.shuffle);
        return { input: nullInputsFor(test, input, material).draw(stream.fork("data")), random: stream.fork("test") };
      }
      // A screen of columns looks once, at all of them together.
      if (request.where ?? request.files) warnOfUndeclaredDesign(input, own, warn);
      warnOfDominantRows(test, input, { ...material, tables: own }, warn);
      return { input, random };
    }
    // The streams do not depend on the test, so tests side by side see the same data.
    const own = random.fork(variation.kind).fork(variation.run);
    if (variation.kind === "null") return { input: nullInputs().draw(own.fork("data")), random: own.fork("test") };
    const sized = own.fork(variation.rows);
    const drawn = subsampler().draw(variation.rows, sized.fork("data"));
    return { input: prepare(test, { ...material, ...drawn }, ignore), random: sized.fork("test") };
  };
}
