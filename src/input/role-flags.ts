import type { RoleSpec } from "./types.js";

/** The roles that have a flag of their own, by their key in `Roles`. Any other is `--role name=COLUMN`. */
export const ROLE_FLAGS: Readonly<Record<string, { flag: string; takes: RoleSpec["takes"]; help: string }>> = {
  group: {
    flag: "--group",
    takes: "column",
    help: "the column that names each row's group; or give one file per group",
  },
  levels: {
    flag: "--levels",
    takes: "levels",
    help: "the groups to compare, in order (default: all, as they first appear)",
  },
  columns: {
    flag: "--columns",
    takes: "columns",
    help: "the variables (default: the numeric columns with no other role, less identifiers)",
  },
  blocks: {
    flag: "--block",
    takes: "blocks",
    help: "one set of columns in a test of independence; repeat it for each set",
  },
  given: { flag: "--given", takes: "columns", help: "the columns to condition on" },
  subject: {
    flag: "--subject",
    takes: "column",
    help: "rows with the same label come from one subject, such as a patient or a litter; it also gives pairs",
  },
  strata: {
    flag: "--strata",
    takes: "columns",
    help: "compare rows only within the same labels, such as a batch or a centre",
  },
  series: { flag: "--series", takes: "column", help: "the rows are a time series in the order of this column" },
  winner: { flag: "--winner", takes: "column", help: "the item that won a comparison" },
  loser: { flag: "--loser", takes: "column", help: "the item that lost it" },
  sides: { flag: "--sides", takes: "columns", help: "the two items that met, such as home,away; in place of --loser" },
  scores: { flag: "--scores", takes: "columns", help: "the two sides' scores; in place of --winner" },
  ranking: { flag: "--ranking", takes: "column", help: "a column of rankings such as a>b>c" },
  network: { flag: "--network", takes: "column", help: "the network that an edge belongs to" },
  from: { flag: "--from", takes: "column", help: "an edge's first node" },
  to: { flag: "--to", takes: "column", help: "an edge's second node" },
  weight: {
    flag: "--weight",
    takes: "column",
    help: "how many outcomes, rankings or events a row stands for; or an edge's value",
  },
  time: { flag: "--time", takes: "column", help: "an event's time" },
};

/** How a message names a role. */
export function flagOf(role: string): string {
  return Object.hasOwn(ROLE_FLAGS, role) ? ROLE_FLAGS[role].flag : `--role ${role}=COLUMN`;
}

// A network is often named after its subject or its day, or is all of its group. The side at home was shown first.
const SHARING = ["network subject", "network strata", "network series", "network group", "first sides"];

/** Whether one column may have both of these roles. */
export function mayShare(role: string, other: string): boolean {
  return SHARING.includes(`${role} ${other}`) || SHARING.includes(`${other} ${role}`);
}
