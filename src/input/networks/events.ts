import { Refusal } from "../../refusal.js";
import { refusalAt } from "../../table/table.js";
import { formatCount } from "../../wording.js";
import { checkRequest } from "../roles.js";
import { twoSamples } from "../samples.js";
import { guessTwoGroups } from "../two-groups.js";
import type { Input, InputSpec } from "../types.js";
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
        ? [
            { ...TIME_ROLE, required: false, alternative: "Times" },
            { ...role, ...place },
          ]
        : [role],
    ),
  };
  return {
    spec,
    build(request) {
      const { time, ...roles } = checkRequest(spec, request);
      if ((time === undefined) === (roles.columns === undefined)) {
        throw new Refusal("Name the events' times with --time, or their coordinates with --columns, but not both.");
      }
      const times = time === undefined ? [] : request.tables.map((table) => findTime(table, String(time)));
      // That a date counts as seconds is no news here.
      const dateNotes = times.flatMap(({ type, notes = [] }) => (type === "date" ? notes : []));
      const warn = (message: string) => void (dateNotes.includes(message) || request.warn(message));
      const built = samples.build({ ...request, warn, roles: { ...roles, columns: roles.columns ?? [String(time)] } });
      if (built.data.columns.length !== built.columns.length)
        throw new Refusal("The coordinates in --columns must be numbers, not text.");
      const refuseRow = (row: number, message: string) => {
        const { file, line } = built.data.origin(row);
        return refusalAt(request.tables[file], line, message);
      };
      const { columns, ...grouping } = built.roles;
      return {
        ...built,
        data: { ...built.data, refuseRow, clock: clockOf(times[0]?.type === "date") },
        roles: time === undefined ? built.roles : { ...grouping, time: columns?.[0] },
        counted: `${built.size.groups.map(formatCount).join(" and ")} events`,
      };
    },
    guess(tables) {
      const grouping = guessTwoGroups(tables, [], 1);
      const time = tables.length > 0 ? guessTime(tables[0], [grouping.group]) : undefined;
      return time === undefined ? samples.guess(tables) : { ...grouping, time };
    },
  };
}
