// The arrangements of one block against the first: each gives every row a partner.
import { type Random, range } from "../numerics/random.js";
import { sum } from "../numerics/vectors.js";
import { countOrders, MOST_ARRANGEMENTS, orderAtRank } from "./combinations.js";
import { rowsIn, type StructuredDesign } from "./design.js";
import { numbered, partitionBy, setsOf, sizeOf } from "./partition.js";
import { unitsOf } from "./units.js";

export interface BlockMoves {
  readonly count: number;
  /** How many rows ever get another partner. */
  readonly movableRows: number;
  /** Each row's partner in the arrangement of this number, where 0 is the observed one. */
  listed(index: number): Int32Array;
  drawn(random: Random): Int32Array;
  /** The arrangement in which all that can move does so by one place. */
  rotated(): Int32Array;
}

/** Whole subjects change places with those of the same stratum and number of rows, first row for first row. */
function subjectMoves(design: StructuredDesign): BlockMoves {
  const { rowsBySubject, stratumOfSubject } = unitsOf(design);
  const { members, starts } = rowsBySubject;
  const { subjects, strata } = design.structure;
  const alike = numbered(subjects, (subject) => strata * sizeOf(rowsBySubject, subject) + stratumOfSubject[subject]);
  const classes = setsOf(partitionBy(alike), 2);
  const singles = (own: Int32Array) => new Array<number>(own.length).fill(1);

  function partnersIf(orderOf: (own: Int32Array) => Int32Array): Int32Array {
    const partners = range(members.length);
    for (const own of classes) {
      const others = orderOf(own);
      const length = sizeOf(rowsBySubject, own[0]);
      for (let place = 0; place < own.length; place++) {
        const to = starts[own[place]];
        const from = starts[others[place]];
        for (let row = 0; row < length; row++) partners[members[to + row]] = members[from + row];
      }
    }
    return partners;
  }
  return {
    count: countOrders(classes.map(singles)),
    movableRows: sum(classes.map((own) => own.length * sizeOf(rowsBySubject, own[0]))),
    listed: (index) =>
      partnersIf((own) => {
        if (index === 0) return own;
        const orders = countOrders([singles(own)]);
        const order = orderAtRank(singles(own), orders, index % orders);
        index = Math.floor(index / orders);
        return Int32Array.from(order, (place) => own[place]);
      }),
    drawn: (random) => partnersIf((own) => random.shuffle(own.slice())),
    rotated: () => partnersIf((own) => own.map((_, place) => own[(place + 1) % own.length])),
  };
}

/** Each stratum is shifted round the circle. */
function seriesMoves(design: StructuredDesign, order: Int32Array): BlockMoves {
  const { stratumOf, strata } = design.structure;
  const circles = setsOf(partitionBy({ codes: stratumOf, count: strata }, order), 2);

  function partnersIf(shiftOf: (length: number) => number): Int32Array {
    const partners = range(rowsIn(design));
    for (const rows of circles) {
      const shift = shiftOf(rows.length);
      for (let place = 0; place < rows.length; place++) partners[rows[place]] = rows[(place + shift) % rows.length];
    }
    return partners;
  }
  return {
    count: circles.reduce((count, { length }) => Math.min(MOST_ARRANGEMENTS, count * length), 1),
    movableRows: sum(circles.map(({ length }) => length)),
    listed: (index) =>
      partnersIf((length) => {
        const shift = index % length;
        index = Math.floor(index / length);
        return shift;
      }),
    drawn: (random) => partnersIf((length) => random.integer(length)),
    rotated: () => partnersIf(() => 1),
  };
}

export function blockMoves(design: StructuredDesign): BlockMoves {
  const { series } = design.structure;
  return series ? seriesMoves(design, series.order) : subjectMoves(design);
}
