// What a test can ask of its groups, and the roles that a user is then offered.
import { listed } from "../wording.js";
import { countInWords, type GroupCount } from "./grouping.js";
import { type SideTableDeclarations, sideTableSpecs } from "./side-table.js";
import { type TermDeclarations, termSpecs } from "./terms.js";
import type { InputSpec, RoleSpec } from "./types.js";

/** What a test asks of its two groups. */
export interface TwoSamplesDeclaration {
  /** The fewest rows that each group may have. */
  readonly minRows: number;
  /** Further files, given as `--table name=FILE`. */
  readonly tables?: SideTableDeclarations;
  /** Further columns of labels, given as `--role name=COLUMN`. */
  readonly labels?: Readonly<
    Record<string, { readonly label: string; readonly help: string; readonly required?: boolean }>
  >;
  /** Further columns that may hold text or numbers, such as `given`. */
  readonly terms?: TermDeclarations;
  /** For a test whose options can decide the variables: their names, or undefined to leave them as the user gave them. */
  readonly variables?: (choice: VariableChoice) => readonly string[] | undefined;
}

/** What a test knows when it picks its own variables. */
export interface VariableChoice {
  /** The test's options, as its `run` will receive them. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The columns of the first file. */
  readonly columns: readonly { readonly name: string; readonly isText: boolean }[];
  /** Those that the user gave as variables, spelled as in the file. */
  readonly listed?: readonly string[];
}

/** What a test asks of any number of groups. */
export interface SamplesDeclaration extends TwoSamplesDeclaration {
  /** 1 makes the group optional: without one, the whole file is one group. */
  readonly minGroups: number;
  readonly maxGroups?: number;
  /** Groups are expected and guessed, but a lone file without a group column is one sample. */
  readonly orOneSample?: boolean;
  /** The test takes one variable in a run, and refuses several. */
  readonly oneVariable?: boolean;
  /**
   * For groups that each play their own part, in a fixed order: a word for each, such as `signal`, and a phrase, such as
   * `the simulated signal`. The verdict is then about the last group, and not about a difference.
   */
  readonly parts?: readonly { readonly word: string; readonly phrase: string }[];
}

const ONE_VARIABLE = {
  label: "Variable",
  help: "One numeric column, or several for a screen of each. Default: the numeric column that has no other role.",
  atATime: 1,
};

const capitalized = (text: string) => text[0].toUpperCase() + text.slice(1);

export function samplesSpec(declared: SamplesDeclaration, count: GroupCount): InputSpec {
  const { labels = {}, terms, tables, parts, orOneSample, oneVariable } = declared;
  const order = parts && listed(parts.map(({ phrase }) => phrase));
  const roles: RoleSpec[] = [
    {
      name: "group",
      label: "Group",
      help:
        count.max === 1
          ? "To test only some rows, the column that says which group a row is in. Leave it out to test the whole file."
          : `The column that says which group a row is in. Leave it out with one file for each group${count.min > 1 && !orOneSample ? "" : ", or to take the file as one group"}.`,
      takes: "column",
      as: "labels",
      required: false,
      ...(orOneSample && { orOneSample }),
    },
    {
      name: "levels",
      label: parts ? capitalized(parts.map(({ word }) => word).join(", ")) : "Groups to compare",
      help: order
        ? `The labels of ${order}, in this order. Default: in order of first appearance.`
        : "Which labels of the group column to compare, in order. Default: all, in order of first appearance.",
      takes: "levels",
      as: "labels",
      required: false,
      count,
    },
    {
      name: "columns",
      label: "Variables",
      help: "Default: every numeric column that has no other role and is no row identifier. Text is one-hot coded.",
      takes: "columns",
      as: "numbers",
      required: false,
      ...(oneVariable && ONE_VARIABLE),
    },
    ...Object.entries(labels).map(([name, { label, help, required = false }]): RoleSpec => ({
      name,
      label,
      help,
      takes: "column",
      as: "labels",
      required,
    })),
    ...termSpecs(terms),
  ];
  const groups = capitalized(countInWords(count, count.max === 1 ? "group" : "groups"));
  const summary = order
    ? `${groups}, in this order: ${order}. One or more numeric columns.`
    : `${groups} of rows${orOneSample ? " or a single sample" : ""}, and ${oneVariable ? "one numeric column" : "one or more numeric columns"}.`;
  return { summary, roles, tables: sideTableSpecs(tables), filePerGroup: count.max !== 1 };
}
