import type { Message } from "../../message.js";
import { Refusal } from "../../refusal.js";
import { refusalAt, type Table } from "../../table/table.js";
import { formatCount, quoted } from "../../wording.js";
import { checkRequest } from "../check-request.js";
import { countRole, type Counts, guessCounts, readCounts, repeatedPlaces } from "../counts.js";
import { takeEvents } from "../regroup.js";
import { twoSamples } from "../samples.js";
import { guessTwoGroups } from "../two-groups.js";
import type { BuiltInput, Input, InputSpec } from "../types.js";
import { clockOf, findTime, guessTime, TIME_ROLE } from "./time.js";
import type { Events } from "./types.js";

/** Two groups of events, each at a time or at a place. */
export function events(): Input<Events> {
  const samples = twoSamples({ minRows: 1 });
  const place = { label: "Place", help: "In place of a time: the coordinates of each event.", alternative: "Places" };
  const spec: InputSpec = {
    ...samples.spec,
    summary: "Two groups of events, one row for each, with its time or its place.",
    roles: samples.spec.roles.flatMap((role) =>
      role.name === "columns"
        ? [{ ...TIME_ROLE, required: false, alternative: "Times" }, { ...role, ...place }, countRole("events")]
        : [role],
    ),
  };
  return {
    spec,
    build(request) {
      const checked = checkRequest(spec, request);
      const { time, weight, ...roles } = checked;
      if ((time === undefined) === (roles.columns === undefined)) {
        throw new Refusal("Name the events' times with --time, or their coordinates with --columns, but not both.");
      }
      const times = time === undefined ? [] : request.tables.map((table) => findTime(table, String(time)));
      // That a date counts as seconds is no news here.
      const dateNotes = times.flatMap(({ type, notes = [] }) => (type === "date" ? notes : []));
      const warn = (message: string) => void (dateNotes.includes(message) || request.warn(message));
      const counts = request.tables.flatMap((table) => readCounts(table, { ...request, roles: checked }) ?? []);
      // As with a design's columns, a row that lacks its count is dropped.
      const designFields =
        weight === undefined
          ? request.designFields
          : counts.map((own, file) => [...(request.designFields?.[file] ?? []), own]);
      const built = samples.build({
        ...request,
        warn,
        designFields,
        roles: { ...roles, columns: roles.columns ?? [String(time)] },
      });
      if (built.data.columns.length !== built.columns.length)
        throw new Refusal("The coordinates in --columns must be numbers, not text.");
      const refuseRow = (row: number, message: Message) => {
        const { file, line } = built.data.origin(row);
        return refusalAt(request.tables[file], line, message);
      };
      const { columns, ...grouping } = built.roles;
      const listed: BuiltInput<Events> = {
        ...built,
        data: { ...built.data, refuseRow, clock: clockOf(times[0]?.type === "date") },
        roles: time === undefined ? built.roles : { ...grouping, time: columns?.[0] },
      };
      const all = weight === undefined ? listed : withCounts(listed, request.tables, counts);
      return { ...all, counted: `${all.size.groups.map(formatCount).join(" and ")} events` };
    },
    guess(tables) {
      const weight = tables.length > 0 ? guessCounts(tables[0]) : undefined;
      const grouping = guessTwoGroups(tables, [weight], 1);
      const time = tables.length > 0 ? guessTime(tables[0], [grouping.group, weight?.name]) : undefined;
      if (time === undefined) return samples.guess(tables);
      // Here a column called weight more likely holds kilograms.
      return { ...grouping, time, ...(weight && !/weight/i.test(weight.name) && { weight: weight.name }) };
    },
  };
}

/** With each row as many times as it counts. */
function withCounts(
  listed: BuiltInput<Events>,
  tables: readonly Table[],
  counts: readonly Counts[],
): BuiltInput<Events> {
  const repeats = listed.parts!.map(({ file, rows }, group) => {
    const places = repeatedPlaces(tables[file], counts[file], rows, "events");
    if (places.length > 0) return places;
    throw new Refusal(
      `Every count of ${quoted(listed.data.groups[group].name)} is 0, and this test needs an event in each group. Check --weight.`,
    );
  });
  const groups = repeats.map(({ length }) => length);
  const order = new Int32Array(groups[0] + groups[1]);
  order.set(repeats[0]);
  order.set(
    repeats[1].map((place) => listed.data.y.start + place),
    groups[0],
  );
  return {
    ...listed,
    data: takeEvents(listed.data, order, groups[0]),
    size: { ...listed.size, rows: order.length, groups },
    roles: { ...listed.roles, weight: counts[0].column.name },
    parts: listed.parts!.map(({ file, rows }, group) => ({ file, rows: repeats[group].map((place) => rows[place]) })),
  };
}
