// How each kind of input makes the null hypothesis true.
import { shuffleWithin, strataOf } from "../../../design/given-strata.js";
import { isEvents, type KnownData, MOST_OUTCOMES, outcomeRows } from "../../../input/kinds.js";
import type { Events, Interactions, Networks } from "../../../input/networks/types.js";
import type { Comparisons, Preferences, Rankings } from "../../../input/preferences/types.js";
import {
  requireListed,
  takeCategories,
  takeComparisons,
  takeRankings,
  tossEvents,
  withPooled,
} from "../../../input/regroup.js";
import type { Blocks, Categories, NullData, Samples } from "../../../input/types.js";
import { columnOf, takeRows } from "../../../numerics/matrix.js";
import type { Random } from "../../../numerics/random.js";
import { Refusal } from "../../../refusal.js";
import { counted, formatCount } from "../../../wording.js";

// With fewer, the real split comes up so often that a real difference passes for false alarms.
const FEWEST_SPLITS = 100;

const WITHIN_GIVEN = ", among the rows that agree in the given columns";

function nullEvents(events: Events): NullData<Events> {
  return { method: "a fair coin gave each event its group", draw: (random) => tossEvents(events, random) };
}

function nullSamples(samples: Samples): NullData<Samples> | undefined {
  const { given = [], covariate = [] } = samples.terms;
  if (samples.groups.length < 2 && covariate.length === 0) return undefined;
  const strata = strataOf(
    samples.pooled.rows,
    given.map(({ values }) => values),
  );
  const across = covariate.length > 0 ? "against the covariate" : "between the groups";
  return {
    method: `the rows were shuffled ${across}${given.length > 0 ? WITHIN_GIVEN : ""}`,
    draw: (random) => withPooled(samples, takeRows(samples.pooled, shuffleWithin(strata, random))),
  };
}

function nullBlocks(input: Blocks): NullData<Blocks> {
  const { rows, blocks, given } = input;
  const strata = strataOf(rows, given?.columns.map((_, column) => columnOf(given.data, column)) ?? []);
  return {
    method: `each block's rows were shuffled on their own${given ? WITHIN_GIVEN : ""}`,
    draw: (random) => ({
      ...input,
      blocks: blocks.map((block) => ({ ...block, data: takeRows(block.data, shuffleWithin(strata, random)) })),
    }),
  };
}

function nullCategories(input: Categories): NullData<Categories> {
  requireListed(input);
  return {
    method: "the outcomes were shuffled between the groups",
    draw: (random) => takeCategories(input, random.permutation(input.codes.length)),
  };
}

const rowCount = ({ x, y }: Preferences) => x.rows + y.rows;

function nullComparisons(input: Comparisons): NullData<Comparisons> {
  const method = "the comparisons were shuffled between the groups";
  const { weights, x, y } = input;
  const rows = rowCount(input);
  if (!weights) return { method, draw: (random) => takeComparisons(input, random.permutation(rows)) };

  // A row's outcomes part company, so each group gets every row, with its own share of the count.
  const outcomes = outcomeRows(weights, 0, rows);
  if (!outcomes)
    throw new Refusal(`The counts add up to more than the ${formatCount(MOST_OUTCOMES)} that can be shuffled.`);
  const inX = weights.subarray(0, x.rows).reduce((sum, weight) => sum + weight, 0);
  const twice = Int32Array.from({ length: 2 * rows }, (_, row) => row % rows);
  const doubled = { ...takeComparisons(input, twice), x: { ...x, rows }, y: { ...y, start: rows, rows } };
  return {
    method,
    draw(random) {
      const shares = new Float64Array(2 * rows);
      random.shuffle(outcomes.slice()).forEach((row, place) => shares[place < inX ? row : rows + row]++);
      return { ...doubled, weights: shares };
    },
  };
}

function nullRankings(input: Rankings): NullData<Rankings> {
  return {
    method: "the rankings were shuffled between the groups",
    draw: (random) => takeRankings(input, random.permutation(rowCount(input))),
  };
}

function nullNetworks(input: Networks): NullData<Networks> {
  const [first, second] = input.groups;
  const all = [...first.networks, ...second.networks];
  const splits = first.networks.reduce((ways, _, taken) => (ways * (all.length - taken)) / (taken + 1), 1);
  if (splits < FEWEST_SPLITS) {
    throw new Refusal(
      `Whole networks are shuffled, and ${counted(all.length, "network")} can be split in only ${Math.round(splits)} ways. It takes about five in each group.`,
    );
  }
  return {
    method: "whole networks were shuffled between the groups",
    caveat:
      "If the groups really differ, each shuffled group mixes two kinds of network, whose edges then vary together. A test that takes edges as independent can reject too often for that reason alone.",
    draw(random) {
      const shuffled = random.shuffle([...all]);
      return {
        ...input,
        groups: input.groups.map((group) => ({ ...group, networks: shuffled.splice(0, group.networks.length) })),
      };
    },
  };
}

/** Each event keeps its time, and gets two different individuals from `ends`, where one may be listed many times. */
function redrawEnds(log: Interactions, ends: Int32Array, random: Random): Interactions {
  const [from, to] = [new Int32Array(log.from.length), new Int32Array(log.to.length)];
  for (let event = 0; event < from.length; event++) {
    while (from[event] === to[event]) {
      from[event] = ends[random.integer(ends.length)];
      to[event] = ends[random.integer(ends.length)];
    }
  }
  return { ...log, from, to };
}

function nullInteractions(log: Interactions): NullData<Interactions> {
  const ends = Int32Array.from([...log.from, ...log.to]);
  return {
    method: "each event kept its time and got a random pair, drawn by how active the individuals are",
    draw: (random) => redrawEnds(log, ends, random),
  };
}

/** Nothing, if this kind of data has no way of its own. Throws a `Refusal` if its way is not sound for these data. */
export function nullDataOf(data: unknown): NullData<unknown> | undefined {
  const known = data as KnownData | undefined;
  switch (known?.kind) {
    case "samples":
      return isEvents(known) ? nullEvents(known) : nullSamples(known);
    case "blocks":
      return nullBlocks(known);
    case "categories":
      return nullCategories(known);
    case "comparisons":
      return nullComparisons(known);
    case "rankings":
      return nullRankings(known);
    case "networks":
      return nullNetworks(known);
    case "interactions":
      return nullInteractions(known);
    default:
      return undefined;
  }
}
