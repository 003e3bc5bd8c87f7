// Rows in bins that change groups as wholes. Every arrangement of the bins is one that the design allows its rows, and
// the bins are drawn at random from the counts alone, so permuting them is as exact as permuting the rows.
//
// An exchange is a set of items that the design permutes among themselves. Its items are cut into bins of equally many,
// and what is left over stays in its group. Exchanges with the same numbers of bins may share their bins, and so move in step.
import { type Random, range } from "../numerics/random.js";
import { sum } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { remedied } from "../remedy.js";
import { formatCount } from "../wording.js";
import { type Design, groupLabels, isStructured, rowsIn, type StructuredDesign } from "./design.js";
import { countArrangements, type Draws, permutationsOf } from "./draws.js";
import { exchangesOf } from "./group-moves.js";
import { membersOf, numbered, type Partition, partitionBy, tallyOf } from "./partition.js";
import { unitsOf } from "./units.js";

const BINS_OF_SMALLEST = 128;
// No group gets more bins than so many times those.
const MOST_TIMES = 8;
// The fewest bins for an exchange's smallest group. Fewer leave more rows over, and are taken only if the bins would be too many.
const FEWEST_BINS = [8, 4, 2, 1];

const mostBins = (groups: number) => 2048 + 1024 * groups;

/** Bins of `size` items, so many for each group. */
interface Cut {
  readonly size: number;
  readonly bins: readonly number[];
}

const leastPositive = (counts: readonly number[]) => Math.min(...counts.filter((count) => count > 0));

/** Where a small group keeps the bins small, the rest of the large ones is cut again, or they could not be told apart. */
function cutsOf(counts: readonly number[], wanted: number): Cut[] {
  const cuts: Cut[] = [];
  for (let left = counts, least = 1; left.filter((count) => count > 0).length > 1;) {
    const size = Math.max(least, Math.floor(leastPositive(left) / wanted));
    const bins = left.map((count) => Math.min(MOST_TIMES * wanted, Math.floor(count / size)));
    cuts.push({ size, bins });
    least = MOST_TIMES * size;
    left = left.map((count, group) => count - size * bins[group]).map((rest) => (rest >= least ? rest : 0));
  }
  return cuts;
}

/** How many bins groups of these sizes get, or at most get if a design moves so many `wholes`. */
export function binCount(sizes: readonly number[], wholes?: number): number {
  if (wholes !== undefined) return Math.min(wholes, mostBins(sizes.length));
  return sizes.length + sum(cutsOf(sizes, BINS_OF_SMALLEST).flatMap(({ bins }) => bins));
}

/** The exchanges that have the same number of items in each group. */
interface Kind {
  readonly counts: readonly number[];
  readonly exchanges: number;
}

/** The cuts that have the same number of bins in each group. They take turns to fill `copies` sets of such bins. */
interface Shape {
  readonly bins: readonly number[];
  readonly items: number[];
  cuts: number;
  copies: number;
}

function planOf(kinds: readonly Kind[], fewest: number) {
  const moving = kinds.filter(({ counts }) => counts.filter((count) => count > 0).length > 1);
  const movable = kinds[0].counts.map((_, group) => sum(moving.map((kind) => kind.exchanges * kind.counts[group])));
  const binsFor = (items: readonly number[]) =>
    BINS_OF_SMALLEST * Math.max(...items.map((count, group) => Math.min(1, count / (movable[group] || Infinity))));
  const known = new Map<string, Shape>();
  const cuts = kinds.map(({ counts, exchanges }) =>
    cutsOf(counts, Math.max(fewest, Math.round(binsFor(counts)))).map(({ size, bins }) => {
      const shape = known.get(bins.join()) ?? { bins, items: bins.map(() => 0), cuts: 0, copies: 0 };
      known.set(bins.join(), shape);
      bins.forEach((count, group) => (shape.items[group] += exchanges * size * count));
      shape.cuts += exchanges;
      return { size, shape };
    }),
  );
  const shapes = [...known.values()];
  for (const shape of shapes)
    shape.copies = Math.min(shape.cuts, Math.ceil(binsFor(shape.items) / leastPositive(shape.bins)));
  return { cuts, shapes, count: sum(shapes.map(({ bins, copies }) => copies * sum(bins))) };
}

function smallEnoughPlan(kinds: readonly Kind[], { sizes, structure }: Design) {
  for (const fewest of FEWEST_BINS) {
    const plan = planOf(kinds, fewest);
    if (!structure || plan.count <= mostBins(sizes.length)) return plan;
  }
  throw new Refusal(
    remedied(
      `The strata or subjects are spread over the groups in too many ways to fit in the ${formatCount(mostBins(sizes.length))} ` +
        "bins that landmarks allow.",
      "compare fewer groups",
      { options: { landmarks: 0 } },
    ),
  );
}

/** Within an exchange, the items stand group after group. */
function itemsOf(design: Design) {
  if (isStructured(design)) {
    const units = unitsOf(design);
    return { ...units, exchanges: partitionBy(exchangesOf(units)) };
  }
  const rows = rowsIn(design);
  const exchanges = { members: range(rows), starts: Int32Array.of(0, rows) };
  return { itemOfRow: undefined, groupOfItem: groupLabels(design.sizes), exchanges };
}

function kindsOf(exchanges: Partition, groupOfItem: Uint16Array, groups: number) {
  const { members, starts } = exchanges;
  const countsIn = (exchange: number) => {
    const counts = new Array<number>(groups).fill(0);
    for (let at = starts[exchange]; at < starts[exchange + 1]; at++) counts[groupOfItem[members[at]]]++;
    return counts;
  };
  const kindOf = numbered(starts.length - 1, (exchange) => countsIn(exchange).join());
  const byKind = partitionBy(kindOf);
  const kinds = Array.from({ length: kindOf.count }, (_, kind): Kind => {
    const own = membersOf(byKind, kind);
    return { counts: countsIn(own[0]), exchanges: own.length };
  });
  return { kinds, kindOf: kindOf.codes };
}

/** Numbers the bins group after group. Each copy of a shape is a stratum, and so is each group's remainder. */
function numberBins(shapes: readonly Shape[], items: readonly number[]) {
  const stratumOf: number[] = [];
  const firstBins = new Map(shapes.map((shape) => [shape, [] as number[]]));
  let strata = sum(shapes.map(({ copies }) => copies));
  const ends = items.map((all, group) => {
    let stratum = 0;
    for (const shape of shapes) {
      firstBins.get(shape)!.push(stratumOf.length);
      for (let copy = 0; copy < shape.copies; copy++, stratum++)
        for (let bin = 0; bin < shape.bins[group]; bin++) stratumOf.push(stratum);
    }
    if (all > sum(shapes.map((shape) => shape.items[group]))) stratumOf.push(strata++);
    return stratumOf.length;
  });
  const subjects = stratumOf.length;
  const design: StructuredDesign = {
    sizes: ends.map((end, group) => end - (ends[group - 1] ?? 0)),
    blocks: 1,
    structure: {
      roles: ["strata"],
      subjectOf: range(subjects),
      subjects,
      stratumOf: Int32Array.from(stratumOf),
      strata,
      aligned: false,
    },
  };
  return { design, firstBins, ends };
}

export interface Bins {
  readonly rows: Partition;
  /** Its rows are the bins. */
  readonly design: StructuredDesign;
}

export function binsOf(design: Design, random: Random): Bins {
  const groups = design.sizes.length;
  const { itemOfRow, groupOfItem, exchanges } = itemsOf(design);
  const { kinds, kindOf } = kindsOf(exchanges, groupOfItem, groups);
  const { cuts, shapes } = smallEnoughPlan(kinds, design);
  const { firstBins, ends, design: ofBins } = numberBins(shapes, tallyOf(groupOfItem, groups));

  const binOfItem = new Int32Array(groupOfItem.length);
  const turns = new Map(shapes.map((shape) => [shape, 0]));
  for (const exchange of random.permutation(kindOf.length)) {
    const own = cuts[kindOf[exchange]];
    for (const { shape } of own) turns.set(shape, (turns.get(shape)! + 1) % shape.copies);
    let at = exchanges.starts[exchange];
    kinds[kindOf[exchange]].counts.forEach((count, group) => {
      const end = at + count;
      if (count > 1) random.shuffle(exchanges.members.subarray(at, end));
      for (const { size, shape } of own) {
        const first = firstBins.get(shape)![group] + turns.get(shape)! * shape.bins[group];
        for (let bin = first; bin < first + shape.bins[group]; bin++)
          for (const full = at + size; at < full; at++) binOfItem[exchanges.members[at]] = bin;
      }
      for (; at < end; at++) binOfItem[exchanges.members[at]] = ends[group] - 1;
    });
  }
  const codes = itemOfRow?.map((item) => binOfItem[item]) ?? binOfItem;
  return { rows: partitionBy({ codes, count: ends[groups - 1] }), design: ofBins };
}

/** The bins' draws. Their arrangements are all taken only where they are those of the rows' design, and it would take all. */
export function permutationsOfBins(bins: Design, ofRows: Design, resamples: number, random: Random): Draws {
  const draws = permutationsOf(bins, resamples, random);
  const takesAll = draws.enumerated && isStructured(ofRows) && countArrangements(ofRows) === draws.count + 1;
  return takesAll ? draws : { ...draws, count: resamples, enumerated: false };
}
