// Groups of rows with one outcome that is read as labels, and perhaps a count for each row.
import { sum } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { findColumn } from "../table/find-column.js";
import { labelsOf } from "../table/labels.js";
import { lookalikeLabels, readLabels } from "../table/read-labels.js";
import { type Column, lineOf, type Table } from "../table/table.js";
import { holdsWords } from "../table/yes-no.js";
import { formatCount, quoted } from "../wording.js";
import { checkRequest } from "./check-request.js";
import { countRole, countsIn, guessCounts, readCounts, repeatedPlaces } from "./counts.js";
import { chooseDefaultColumns } from "./default-columns.js";
import { designColumns, labelsOfRows } from "./design-columns.js";
import { rowsOfGroups } from "./group-rows.js";
import { findGroups } from "./grouping.js";
import { guessGroup } from "./guess.js";
import { samplesSpec } from "./samples-spec.js";
import type { BuiltInput, Categories, Input, InputRequest, Roles, RoleSpec } from "./types.js";
import { speltAlike } from "./variables.js";

const THINGS = "observations";
const MOST_LISTED = 1e6;
const MOST_CATEGORIES = 1000;
const MOST_GUESSED = 20;

const OUTCOME: RoleSpec = {
  name: "columns",
  label: "Outcome",
  help: "One column, which is read as labels even if it holds numbers, or several for a screen of each. Default: the column of a few labels that has no other role.",
  takes: "columns",
  as: "labels",
  required: false,
  atATime: 1,
};

/** Two or more groups, and one outcome that is read as labels. */
export function categories(): Input<Categories> {
  const [group, levels] = samplesSpec({ minGroups: 2, minRows: 1 }, { min: 2 }).roles;
  const spec = {
    summary: "Two or more groups of rows, one column of labels, and perhaps one of counts.",
    roles: [group, levels, OUTCOME, countRole(THINGS)],
    tables: [],
    filePerGroup: true,
  };
  return { spec, build: (request) => buildCategories({ ...request, roles: checkRequest(spec, request) }), guess };
}

/** The columns of a few words, or of two numbers. */
function labelColumns(table: Table, taken: readonly (Column | undefined)[]): Column[] {
  return table.columns.filter((column) => {
    if (taken.includes(column) || column.excluded) return false;
    const most = holdsWords(column) ? Math.min(MOST_GUESSED, Math.max(2, table.rows - 1)) : 2;
    const { length } = labelsOf(table, column, { most }).levels;
    return length > 1 && length <= most;
  });
}

function guess(tables: readonly Table[]): Roles {
  if (tables.length === 0) return {};
  const [table] = tables;
  const group = tables.length === 1 ? guessGroup(table, { min: 2 }, 1) : undefined;
  const counts = guessCounts(table);
  const outcomes = labelColumns(table, [group?.column, counts]);
  // Measurements are outcomes too. They are listed last, so that advice can tell whether the label is the only one.
  const taken = new Set([group?.column, counts, ...outcomes].filter((column) => column !== undefined));
  const measured = chooseDefaultColumns(tables, taken, group?.labels.codes).names;
  // Yes and no, as in an experiment's "converted", is an outcome in its own right whatever else was recorded.
  const yesNo = outcomes.find((column) => column.yesNo);
  const columns = yesNo ? [yesNo.name] : [...outcomes.map(({ name }) => name), ...measured];
  return {
    ...(group && { group: group.column.name, levels: group.levels }),
    ...(outcomes.length > 0 && { columns }),
    ...(counts && { weight: counts.name }),
  };
}

const onlyOne = (what: string, label?: string) =>
  new Refusal(
    `${what} has only one category in use${label === undefined ? "" : `, ${quoted(label)}`}, so there is nothing to compare. Choose a column whose labels vary.`,
  );

function buildCategories(request: InputRequest): BuiltInput<Categories> {
  const { tables, roles, warn } = request;
  const grouping = findGroups(tables, roles, { min: roles.group === undefined ? 2 : 1 }, warn);
  const { by } = grouping;
  const counts = tables.map((table) => readCounts(table, request));
  const outcomes =
    roles.columns?.map((name) => findColumn(tables[0], name)) ??
    labelColumns(tables[0], [by?.column, counts[0]?.column, ...designColumns(request)]);
  if (outcomes.length === 0)
    throw new Refusal(`${tables[0].name} has no further column of a few labels. Name the outcome with --columns.`);
  const columns = outcomes.map(({ name }) => name);
  const fields = speltAlike(
    tables.map((table) => {
      const column = findColumn(table, columns[0]);
      return { column, labels: readLabels(table, column) };
    }),
  );

  const needs = { fields: fields.map((field, file) => [field, ...(counts[file] ? [counts[file]] : [])]), minRows: 1 };
  const usable = rowsOfGroups(request, grouping, { ...needs, mayLeaveOut: grouping.names.length > 2 });
  const groups = usable.groups
    .map(({ file, rows: all }, place) => {
      const own = counts[file];
      const rows = own ? all.filter((row) => own.values[row] !== 0) : all;
      const weights = own && countsIn(tables[file], own, rows, THINGS);
      return { name: grouping.names[place], file, rows, weights, total: weights ? sum(weights) : rows.length };
    })
    .filter(({ total }) => total > 0);
  if (groups.length < 2) throw onlyOne(by ? `Column ${quoted(by.column.name)}` : "The set of files", groups[0]?.name);

  const totals = groups.map(({ total }) => total);
  const keepsWeights = counts[0] !== undefined && sum(totals) > MOST_LISTED;
  const parts = groups.map(({ file, rows }) => {
    const places = counts[file] && !keepsWeights && repeatedPlaces(tables[file], counts[file], rows, THINGS);
    return { file, rows: places ? places.map((place) => rows[place]) : rows };
  });
  const byFile = fields.map(({ labels }) => labels!);
  const found = labelsOfRows(byFile, parts);
  const inUse = new Set(found.levels);
  const levels = [...new Set(byFile.flatMap((labels) => labels.levels))].filter((level) => inUse.has(level));
  if (levels.length < 2) throw onlyOne(`Column ${quoted(columns[0])}`, levels[0]);
  if (levels.length > MOST_CATEGORIES) {
    throw new Refusal(
      `Column ${quoted(columns[0])} has ${formatCount(levels.length)} different labels, too many for a table of counts. Group them with --cut, or use a test of numbers.`,
    );
  }
  const lookalikes = lookalikeLabels(columns[0], levels);
  if (lookalikes) warn(lookalikes);

  const placeOf = found.levels.map((level) => levels.indexOf(level));
  let end = 0;
  const spans = parts.map(({ rows: { length } }, at) => ({
    name: groups[at].name,
    start: (end += length) - length,
    rows: length,
  }));
  const names = groups.map(({ name }) => name);
  return {
    data: {
      kind: "categories",
      columns,
      categories: levels,
      codes: found.codes.map((code) => placeOf[code]),
      ...(keepsWeights && { weights: Float64Array.from(groups.flatMap(({ weights }) => Array.from(weights!))) }),
      groups: spans,
      origin(row) {
        const place = spans.findLastIndex(({ start }) => start <= row);
        const { file, rows } = parts[place];
        return { file, line: lineOf(tables[file], rows[row - spans[place].start]) };
      },
    },
    size: {
      rows: end,
      columns: columns.length,
      groups: spans.map(({ rows }) => rows),
      categories: { count: levels.length, numeric: !holdsWords(outcomes[0]) },
    },
    roles: {
      ...(by && { group: by.column.name, levels: names }),
      columns,
      ...(counts[0] && { weight: counts[0].column.name }),
    },
    columns,
    rowsDropped: usable.dropped,
    parts,
    subjects: { groups: names },
    ...(keepsWeights && { counted: `${formatCount(sum(totals))} ${THINGS}` }),
  };
}
