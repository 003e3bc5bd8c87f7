// Data with other rows in their groups.
import { type Matrix, sliceRows, takeRows } from "../numerics/matrix.js";
import { type Random, range } from "../numerics/random.js";
import { Refusal } from "../refusal.js";
import type { Events, Networks } from "./networks/types.js";
import type { Comparisons, Preferences, Rankings } from "./preferences/types.js";
import type { Categories, Samples, Term } from "./types.js";

function regroup<Data extends Samples>(samples: Data, pooled: Matrix, sizes: readonly number[]): Data {
  let next = 0;
  const groups = samples.groups.map(({ name }, place) => {
    const start = next;
    return { name, start, data: sliceRows(pooled, start, (next += sizes[place])) };
  });
  return { ...samples, pooled, groups, ...("x" in samples && { x: groups[0], y: groups[1] }) };
}

/** The same groups, labels and terms, with as many other rows in place of `pooled`. */
export function withPooled<Data extends Samples>(samples: Data, pooled: Matrix): Data {
  const sizes = samples.groups.map(({ data }) => data.rows);
  return regroup(samples, pooled, sizes);
}

/** Each event goes to the first group with this chance, so the counts vary as those of two streams of one rate do. */
export function tossEvents(events: Events, random: Random, chance = 0.5): Events {
  const order = random.permutation(events.pooled.rows);
  const toss = () => (chance === 0.5 ? random.integer(2) : Number(random.uniform() < chance));
  return takeEvents(
    events,
    order,
    order.reduce((heads) => heads + toss(), 0),
  );
}

/** These events, which may repeat. The `first` so many are the first group. */
export function takeEvents(events: Events, order: Int32Array, first: number): Events {
  return {
    ...regroup(events, takeRows(events.pooled, order), [first, order.length - first]),
    origin: (row) => events.origin(order[row]),
    refuseRow: (row, message) => events.refuseRow(order[row], message),
    fileOrder: () => range(order.length),
  };
}

export function takeComparisons(input: Comparisons, order: Int32Array): Comparisons {
  const take = (items: Int32Array) => order.map((row) => items[row]);
  const { winners, losers, firsts } = input;
  const origin = (row: number) => input.origin(order[row]);
  return { ...input, winners: take(winners), losers: take(losers), firsts: firsts && take(firsts), origin };
}

export function takeRankings(input: Rankings, order: Int32Array): Rankings {
  const [ranked, starts] = [new Int32Array(input.ranked.length), new Int32Array(input.starts.length)];
  const places = input.places && new Float64Array(ranked.length);
  order.forEach((row, place) => {
    const list = input.ranked.subarray(input.starts[row], input.starts[row + 1]);
    ranked.set(list, starts[place]);
    places?.set(input.places!.subarray(input.starts[row], input.starts[row + 1]), starts[place]);
    starts[place + 1] = starts[place] + list.length;
  });
  return { ...input, ranked, starts, places, origin: (row) => input.origin(order[row]) };
}

function takeSamples(samples: Samples, order: Int32Array, sizes: readonly number[]): Samples {
  const mapValues = <Value, Mapped>(record: Readonly<Record<string, Value>>, change: (value: Value) => Mapped) =>
    Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
  const takeTerm = (term: Term) => ({ ...term, values: Float64Array.from(order, (row) => term.values[row]) });
  const placeOf = range(order.length);
  order.forEach((row, place) => (placeOf[row] = place));
  return {
    ...regroup(samples, takeRows(samples.pooled, order), sizes),
    labels: mapValues(samples.labels, (labels) => labels && Array.from(order, (row) => labels[row])),
    terms: mapValues(samples.terms, (terms) => terms.map(takeTerm)),
    origin: (row) => samples.origin(order[row]),
    fileOrder: () => samples.fileOrder().map((row) => placeOf[row]),
  };
}

/** A study moves single observations, so it needs them listed one by one. */
export function requireListed({ weights }: Categories): void {
  if (weights) throw new Refusal("The counts add up to too many to shuffle or draw from. Take a part with --where.");
}

export function takeCategories(
  data: Categories,
  order: Int32Array,
  sizes = data.groups.map(({ rows }) => rows),
): Categories {
  requireListed(data);
  let end = 0;
  return {
    ...data,
    codes: order.map((row) => data.codes[row]),
    groups: data.groups.map(({ name }, place) => ({
      name,
      rows: sizes[place],
      start: (end += sizes[place]) - sizes[place],
    })),
    origin: (row) => data.origin(order[row]),
  };
}

const withSpans = <Data extends Preferences>(data: Data, [sizeX, sizeY]: readonly number[]): Data => ({
  ...data,
  x: { ...data.x, rows: sizeX },
  y: { ...data.y, start: sizeX, rows: sizeY },
});

/** The rows, or whole networks, in this order and in groups of these sizes. Each takes along all that is known of it. */
export function inOtherGroups(data: { readonly kind: string }, order: Int32Array, sizes: readonly number[]) {
  const known = data as Samples | Categories | Comparisons | Rankings | Networks;
  switch (known.kind) {
    case "samples":
      return takeSamples(known, order, sizes);
    case "categories":
      return takeCategories(known, order, [...sizes]);
    case "comparisons": {
      const weights = known.weights && Float64Array.from(order, (row) => known.weights![row]);
      return withSpans({ ...takeComparisons(known, order), weights }, sizes);
    }
    case "rankings":
      return withSpans(takeRankings(known, order), sizes);
    case "networks": {
      const all = known.groups.flatMap(({ networks }) => networks);
      const taken = Array.from(order, (network) => all[network]);
      return {
        ...known,
        groups: known.groups.map((group, place) => ({ ...group, networks: taken.splice(0, sizes[place]) })),
      };
    }
  }
}
