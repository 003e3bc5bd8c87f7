// From a variation to the input and the seed of its run.
import type { Test } from "../../../contract/define.js";
import type { BuiltInput, NullData } from "../../../input/types.js";
import { rowFilter } from "../../../input/where.js";
import { Random } from "../../../numerics/random.js";
import { thisThread } from "../../../numerics/threads.js";
import { Refusal } from "../../../refusal.js";
import type { Material } from "../../requests.js";
import type { Variation } from "../jobs.js";
import type { RowRequest } from "../types.js";
import { nullDataOf } from "./redraw/null-data.js";
import { subsamplerOf } from "./redraw/subsample.js";

type Warn = (message: string) => void;

export const ignore = () => {};

const WITHOUT_A_WAY: Partial<Record<Test["question"], string>> = {
  equivalence:
    'Its null hypothesis is a difference of at least the margin, which no shuffle makes true. "nullbench power" shows how often it finds equivalence.',
  "goodness-of-fit": "It has no way of drawing rows from its model.",
};

/** The test's own way, or else that of its kind of input. Throws a `Refusal` if neither is sound. */
export function nullDataFor(test: Test, data: unknown, { options, seed, alpha }: Material): NullData<unknown> {
  const random = Random.fromSeed(seed).fork("null model");
  const context = { random, threads: thisThread, alpha, warn: ignore, progress: ignore };
  const reason = WITHOUT_A_WAY[test.question];
  const way = test.nullData?.(data, options, context) ?? (reason ? undefined : nullDataOf(data));
  if (way) return way;
  throw new Refusal(reason ?? "Its data have no groups or blocks to shuffle, and it has no way of its own.");
}

function onFirstUse<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** What several variations have in common is worked out once. */
export function variationsOf(test: Test, material: Material) {
  const { tables, seed } = material;
  const whole = onFirstUse(() => test.input.build({ ...material, warn: ignore }));
  const nullData = onFirstUse(() => nullDataFor(test, whole().data, material));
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

  return (variation: Variation, warn: Warn): { input: BuiltInput<unknown>; random: Random } => {
    const random = Random.fromSeed(seed);
    if (variation.kind === "row") {
      const { request } = variation;
      return {
        input: test.input.build({ ...material, tables: tablesOf(request), roles: request.roles, warn }),
        random,
      };
    }
    // The streams do not depend on the test, so tests side by side see the same data.
    const own = random.fork(variation.kind).fork(variation.run);
    if (variation.kind === "null")
      return { input: { ...whole(), data: nullData().draw(own.fork("data")) }, random: own.fork("test") };
    const sized = own.fork(variation.rows);
    const drawn = subsampler().draw(variation.rows, sized.fork("data"));
    return { input: test.input.build({ ...material, ...drawn, warn: ignore }), random: sized.fork("test") };
  };
}
