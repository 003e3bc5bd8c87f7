// Samples with other rows in them.
import { type Matrix, sliceRows, takeRows } from "../numerics/matrix.js";
import { type Random, range } from "../numerics/random.js";
import type { Events } from "./networks/types.js";
import type { Samples } from "./types.js";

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

/** Each event goes to the group that a fair coin picks, so the counts vary as those of two equal streams do. */
export function tossEvents(events: Events, random: Random): Events {
  const order = random.permutation(events.pooled.rows);
  const first = order.reduce((heads) => heads + random.integer(2), 0);
  return {
    ...regroup(events, takeRows(events.pooled, order), [first, order.length - first]),
    origin: (row) => events.origin(order[row]),
    refuseRow: (row, message) => events.refuseRow(order[row], message),
    fileOrder: () => range(order.length),
  };
}
