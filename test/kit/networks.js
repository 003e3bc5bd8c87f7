// Seeded events and networks for tests, and plain versions of the steps on a tree of intervals.
import { run, tableFrom } from "nullbench";
import { chiSquaredTail } from "nullbench/plugin";
import { columnsOf, rowsOf } from "./data.js";

const tableOf = (names, rows) =>
  tableFrom(Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])])));

/** A Poisson process of this rate on [from, to). */
export function poissonTimes(random, rate, from = 0, to = 1) {
  const times = [];
  for (let time = from; (time -= Math.log(1 - random.uniform()) / rate) < to;) times.push(time);
  return times;
}

/** Each group is a list of times, or of places. */
export function runEvents(test, groups, options = {}, settings = {}) {
  const places = columnsOf(groups.flat().map((event) => [event].flat()));
  const where = Array.isArray(groups[0][0]) ? { columns: Object.keys(places) } : { time: "v0" };
  const table = tableFrom({ group: groups.flatMap((events, group) => events.map(() => `g${group}`)), ...places });
  return run(test, table, { roles: { group: "group", ...where }, options, diagnostics: false, ...settings });
}

/** `[from, to, time]` for each event. `rateOf(u, v, time)` is at most 1, and thins a process of `rate` for each pair. */
export function interactionsOf(random, individuals, rate, rateOf = () => 1) {
  const ofPair = (u, v) =>
    poissonTimes(random, rate).flatMap((time) =>
      random.uniform() < rateOf(u, v, time) ? [[`n${u}`, `n${v}`, time]] : [],
    );
  return rowsOf(individuals, individuals, (u, v) => (u < v ? ofPair(u, v) : [])).flat(2);
}

export function runInteractions(test, rows, options = {}, settings = {}) {
  const roles = { from: "from", to: "to", time: "time" };
  return run(test, tableOf(Object.keys(roles), rows), { roles, options, diagnostics: false, ...settings });
}

/** Two groups of square matrices, with `valueOf(group, i, j)`. */
export const networksOf = (sizes, nodes, valueOf) =>
  sizes.map((size, group) => Array.from({ length: size }, () => rowsOf(nodes, nodes, (i, j) => valueOf(group, i, j))));

export const nodeNames = (from, to) => Array.from({ length: to - from }, (_, at) => `n${from + at}`);

/** `[group, network, from, to, weight]` for each entry that the options make an edge. */
export function edgeRows(groups, { directed, selfLoops } = {}) {
  const isEdge = (i, j) => (i === j ? selfLoops : directed || i < j);
  const ofNetwork = (matrix, ...names) =>
    matrix.flatMap((row, i) => row.flatMap((value, j) => (isEdge(i, j) ? [[...names, `n${i}`, `n${j}`, value]] : [])));
  return groups.flatMap((networks, group) =>
    networks.flatMap((matrix, network) => ofNetwork(matrix, `g${group}`, `s${network}`)),
  );
}

export function runEdges(test, rows, options = {}, settings = {}) {
  const roles = { group: "group", network: "network", from: "from", to: "to", weight: "weight" };
  return run(test, tableOf(Object.keys(roles), rows), { roles, options, diagnostics: false, ...settings });
}

export const runNetworks = (test, groups, options, settings) =>
  runEdges(test, edgeRows(groups, options), options, settings);

/** Level by level, each cell's `events`. `placeOf` gives an event's coordinates. */
export function plainCells(events, placeOf, { depth, partition }) {
  const along = (own, axis) => own.map((event) => placeOf(event)[axis]).sort((a, b) => a - b);
  const axes = [...placeOf(events[0]).keys()];
  const cells = [
    {
      level: 0,
      events,
      lower: axes.map((axis) => along(events, axis)[0]),
      upper: axes.map((axis) => along(events, axis).at(-1)),
    },
  ];
  for (const { level, events: own, lower, upper } of cells) {
    if (level === depth) break;
    const axis = level % axes.length;
    const cut =
      partition === "equal" || own.length === 0 ? (lower[axis] + upper[axis]) / 2 : along(own, axis)[own.length >> 1];
    cells.push(
      {
        level: level + 1,
        events: own.filter((event) => placeOf(event)[axis] < cut),
        lower,
        upper: upper.with(axis, cut),
      },
      {
        level: level + 1,
        events: own.filter((event) => placeOf(event)[axis] >= cut),
        lower: lower.with(axis, cut),
        upper,
      },
    );
  }
  return cells;
}

/** Each node's minP, and its p-values by Bonferroni's bound. */
export function plainDecisions(cells, binP, { depth, combine }, deepestFactor) {
  return cells.map(({ level }, node) => {
    const combined = [];
    for (let inside = [node]; inside[0] < cells.length; inside = inside.flatMap((at) => [2 * at + 1, 2 * at + 2])) {
      const own = inside.map((at) => binP[at]);
      const surprise = own.reduce((total, p) => total - Math.log(p), 0);
      combined.push(
        combine === "min" ? 1 - (1 - Math.min(...own)) ** own.length : chiSquaredTail(2 * surprise, 2 * own.length),
      );
    }
    const minP = Math.min(...combined);
    const rawP = Math.min(1, (depth - level + 1) * minP);
    return { binP: binP[node], minP, rawP, adjustedP: Math.min(1, rawP * 2 ** Math.min(level, deepestFactor)) };
  });
}
