// The arrangements of a design with groups: each gives every item a group.
import type { Random } from "../numerics/random.js";
import { countOrders, drawSubset, orderAtRank } from "./combinations.js";
import type { StructuredDesign } from "./design.js";
import { type Numbered, numbered, partitionBy, setsOf, tallyOf } from "./partition.js";
import { isInSeveralGroups, type Units, unitsOf } from "./units.js";

// From here on, drawing a subset takes fewer random numbers than a shuffle.
const SUBSET_FROM_ITEMS = 24;

/** Items that are permuted among themselves: those of one paired subject, or the other subjects of one stratum. */
interface Exchange {
  readonly items: Int32Array;
  /** How many of them each group has. */
  readonly counts: readonly number[];
}

/** Each item's exchange. */
export function exchangesOf(units: Units): Numbered {
  const { subjectOfItem, stratumOfSubject } = units;
  return numbered(units.items, (item) => {
    const subject = subjectOfItem[item];
    return isInSeveralGroups(units, subject) ? subject : -1 - stratumOfSubject[subject];
  });
}

export class GroupMoves {
  readonly count: number;
  private readonly exchanges: readonly Exchange[];
  /** The exchanges of two items, end to end, and the others. A study of pairs has thousands of the first kind. */
  private readonly pairs: Int32Array;
  private readonly larger: readonly Exchange[];
  private readonly observed: Uint16Array;
  private readonly groups: Uint16Array;
  private readonly bits: Int32Array;

  constructor(design: StructuredDesign) {
    const units = unitsOf(design);
    const { groupOfItem } = units;
    this.exchanges = setsOf(partitionBy(exchangesOf(units)), 2)
      .filter((items) => groupOfItem[items[0]] !== groupOfItem[items[items.length - 1]])
      .map((items) => ({
        items,
        counts: tallyOf(
          items.map((item) => groupOfItem[item]),
          design.sizes.length,
        ),
      }));
    this.pairs = Int32Array.from(this.exchanges.flatMap(({ items }) => (items.length === 2 ? [...items] : [])));
    this.larger = this.exchanges.filter(({ items }) => items.length > 2);
    this.count = countOrders(this.exchanges.map(({ counts }) => counts));
    this.observed = groupOfItem;
    this.groups = groupOfItem.slice();
    this.bits = new Int32Array(Math.ceil(units.items / 32));
  }

  /** Each item's group in the arrangement of this number, where 0 is the observed one. The next call overwrites it. */
  listed(index: number): Uint16Array {
    this.groups.set(this.observed);
    for (const { items, counts } of this.exchanges) {
      if (index === 0) break;
      const orders = countOrders([counts]);
      orderAtRank(counts, orders, index % orders).forEach((group, place) => (this.groups[items[place]] = group));
      index = Math.floor(index / orders);
    }
    return this.groups;
  }

  /** The same for an arrangement that is drawn uniformly. */
  drawn(random: Random): Uint16Array {
    const { groups, observed, pairs } = this;
    groups.set(observed);
    for (let at = 0, coins = 0; at < pairs.length; at += 2, coins >>>= 1) {
      if (at % 64 === 0) coins = random.bits();
      groups[pairs[at]] = observed[pairs[at + (coins & 1)]];
      groups[pairs[at + 1]] = observed[pairs[at + 1 - (coins & 1)]];
    }
    for (const { items, counts } of this.larger) {
      if (counts.length === 2 && items.length >= SUBSET_FROM_ITEMS) this.drawSecondGroup(items, counts[1], random);
      else this.shuffle(items, random);
    }
    return groups;
  }

  private drawSecondGroup(items: Int32Array, size: number, random: Random): void {
    const { groups } = this;
    const bits = this.bits.subarray(0, Math.ceil(items.length / 32)).fill(0);
    drawSubset(bits, items.length, size, random);
    for (let place = 0; place < items.length; place++) groups[items[place]] = (bits[place >> 5] >>> place) & 1;
  }

  private shuffle(items: Int32Array, random: Random): void {
    const { groups } = this;
    for (let place = items.length - 1; place > 0; place--) {
      const other = items[random.integer(place + 1)];
      const group = groups[other];
      groups[other] = groups[items[place]];
      groups[items[place]] = group;
    }
  }
}
