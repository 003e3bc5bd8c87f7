import { Refusal } from "../../refusal.js";
import type { Table } from "../../table/table.js";
import type { Warn } from "../../warn.js";
import { counted, formatCount, quoted } from "../../wording.js";
import { directionsOf } from "../both-sides.js";
import { checkRequest } from "../check-request.js";
import { completeRows } from "../complete-rows.js";
import { holdsMatches } from "../preferences/guess.js";
import type { Input, InputSpec } from "../types.js";
import { readField } from "../variables.js";
import { END_ROLES, endFields, guessEnds, NODES_TABLE, numberNodes } from "./nodes.js";
import { clockOf, findTime, guessTime, TIME_ROLE } from "./time.js";
import type { EdgeRows, Interactions } from "./types.js";

/** A log of who met whom, and when. */
export function interactions({ minNodes }: { readonly minNodes: number }): Input<Interactions> {
  const spec: InputSpec = {
    summary: "One row for each interaction: the two individuals, and its time.",
    roles: [...END_ROLES, TIME_ROLE],
    tables: [NODES_TABLE],
    filePerGroup: false,
  };
  return {
    spec,
    build(request) {
      const {
        tables: [table],
        sideTables,
        warn,
      } = request;
      const roles = checkRequest(spec, request);
      const ends = endFields(table, roles);
      const time = readField(table, findTime(table, String(roles.time)));
      const { rows: listed, dropped, notice } = completeRows(table, [...ends, time]);
      if (notice) warn(notice);
      if (time.column.type !== "date") time.column.notes?.forEach((note) => warn(note));
      const edgesOf = (rows: Int32Array) =>
        numberNodes([{ table, file: 0, ends, rows }], sideTables.nodes, true, warn).edges;
      let edges = edgesOf(listed);
      const loop = edges.from.findIndex((node, row) => node === edges.to[row]);
      if (loop >= 0)
        throw edges.refuseRow(
          loop,
          `${quoted(edges.nodes[edges.from[loop]])} meets itself. Mend the row, or delete it.`,
        );
      if (edges.nodes.length < minNodes) {
        throw new Refusal(
          `${table.name} names ${counted(edges.nodes.length, "individual")}, and this test needs at least ${minNodes}. Check --from and --to.`,
        );
      }
      const rows = onceEach(table, listed, edges, time.values!, warn);
      if (rows !== listed) edges = edgesOf(rows);
      const columns = [...ends, time].map(({ column }) => column.name);
      const times = Float64Array.from(rows, (row) => time.values![row]);
      return {
        data: {
          ...edges,
          kind: "interactions",
          timeColumn: columns[2],
          times,
          clock: clockOf(time.column.type === "date"),
        },
        size: { rows: rows.length, columns: 3, groups: [], nodes: edges.nodes.length },
        roles: { from: columns[0], to: columns[1], time: columns[2] },
        columns,
        rowsDropped: dropped,
        subjects: { groups: [] },
        counted: `${counted(rows.length, "event")} among ${counted(edges.nodes.length, "individual")}`,
      };
    },
    guess(tables) {
      const ends = tables.length === 1 && !holdsMatches(tables) ? guessEnds(tables[0]) : undefined;
      return ends ? { ...ends, time: guessTime(tables[0], [ends.from, ends.to]) } : {};
    },
  };
}

// Replies within one tick of a coarse clock mirror a few rows of any log.
const LEAST_MIRRORED_SHARE = 0.2;

/** One row for each contact, if the log lists every one from both sides. Counting both would fake communities. */
function onceEach(table: Table, rows: Int32Array, { from, to }: EdgeRows, times: Float64Array, warn: Warn): Int32Array {
  const { mirrored, beyondChance } = directionsOf(from, to, (a, b) => times[rows[a]] - times[rows[b]]);
  if (!beyondChance || mirrored < LEAST_MIRRORED_SHARE * rows.length) return rows;
  if (mirrored === rows.length) {
    warn(`${table.name} lists every contact twice, from both sides at the same time. Each was counted once.`);
    return rows.filter((_, place) => from[place] < to[place]);
  }
  warn(
    `${table.name}: ${formatCount(mirrored)} of ${counted(rows.length, "row")} come in pairs, from both sides at the same time. ` +
      "If such a pair is one contact, it counts twice and can fake a finding. Keep one row for each contact.",
  );
  return rows;
}
