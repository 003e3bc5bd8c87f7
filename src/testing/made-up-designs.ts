// Rows that depend on one another as in real studies, with nothing else to find in them.
import type { TestDescription } from "../contract/description.js";
import type { Roles } from "../input/types.js";
import type { Random } from "../numerics/random.js";

/** Where a unit stands: a row or, for networks, a whole network. */
export interface Place {
  readonly group: number;
  /** Counted from 0 within its group, which has `size` of them. */
  readonly index: number;
  readonly size: number;
}

/** One made-up study's labels and shared noise. Each cell keeps the variance 1, but for the shifts of batches. */
export interface Dependence {
  labelsAt(place: Place): Record<string, string | number>;
  cellAt(place: Place, column: number, noise: number): number;
}

export interface MadeUpDesign {
  /** What a report calls such data. */
  readonly name: string;
  readonly roles: Roles;
  readonly needsGroups?: boolean;
  /** What a test that takes subjects may yet refuse in it. */
  readonly has?: "pairs" | "repeats";
  start(random: Random): Dependence;
}

const SUBJECT_CORRELATION = 0.5;
const ROWS_IN_A_CLUSTER = 4;
const BATCH_SHIFT = 1;
const MEMORY = 0.5;

function subjects(labelAt: (place: Place) => string, random: Random): Dependence {
  const known = new Map<string, number>();
  return {
    labelsAt: (place) => ({ subject: labelAt(place) }),
    cellAt(place, column, noise) {
      const key = `${labelAt(place)} ${column}`;
      const shared = known.get(key) ?? random.fork(key).normal();
      known.set(key, shared);
      return Math.sqrt(SUBJECT_CORRELATION) * shared + Math.sqrt(1 - SUBJECT_CORRELATION) * noise;
    },
  };
}

// The first batch has three quarters of the first group, and one quarter of the others.
const batchAt = ({ group, index, size }: Place) => Number(index >= (group === 0 ? 0.75 : 0.25) * size);

function series(): Dependence {
  const latest = new Map<number, number>();
  return {
    labelsAt: ({ group, index, size }) => ({ step: group * size + index }),
    cellAt(_, column, noise) {
      const before = latest.get(column);
      const value = before === undefined ? noise : MEMORY * before + Math.sqrt(1 - MEMORY ** 2) * noise;
      latest.set(column, value);
      return value;
    },
  };
}

export const MADE_UP_DESIGNS = {
  paired: {
    name: "pairs",
    roles: { subject: "subject" },
    needsGroups: true,
    has: "pairs",
    start: (random) => subjects(({ index }) => `p${index}`, random),
  },
  clustered: {
    name: "clusters",
    has: "repeats",
    roles: { subject: "subject" },
    start: (random) => subjects(({ group, index }) => `c${group}-${Math.floor(index / ROWS_IN_A_CLUSTER)}`, random),
  },
  batches: {
    name: "batches",
    roles: { strata: ["batch"] },
    start: () => ({
      labelsAt: (place) => ({ batch: `b${batchAt(place)}` }),
      cellAt: (place, column, noise) => noise + batchAt(place) * (column % 2 === 0 ? BATCH_SHIFT : -BATCH_SHIFT),
    }),
  },
  series: { name: "a series", roles: { series: "step" }, start: series },
} satisfies Record<string, MadeUpDesign>;

/** The made-up designs that a test says it takes. */
export function designsTakenBy({
  input: { roles },
  designs,
}: Pick<TestDescription, "input" | "designs">): MadeUpDesign[] {
  const hasGroups = roles.some(({ name, count }) => name === "levels" && count?.max !== 1);
  const takes = (wanted: string) => roles.some(({ name, design }) => design && name === wanted);
  return Object.values<MadeUpDesign>(MADE_UP_DESIGNS).filter(
    (design) =>
      Object.keys(design.roles).every(takes) &&
      (hasGroups || !design.needsGroups) &&
      !designs?.refuses?.some((refused) => refused === design.has),
  );
}
