import type { Field } from "../geometry/coding.js";
import type { ChosenDistance, DistanceName } from "../geometry/distances.js";
import type { Metric } from "../numerics/kernels.js";
import type { Matrix } from "../numerics/matrix.js";
import type { Random } from "../numerics/random.js";
import type { Table } from "../table/table.js";

/** Which columns play which part. Each key is a flag of the command line; any other is `--role name=COLUMN`. */
export interface Roles {
  /** The column that says which group a row is in. Leave it out when there is one table per group. */
  readonly group?: string;
  /** The groups to compare, in order; the first is X. Default: all, in order of first appearance. */
  readonly levels?: readonly string[];
  /** The variables. Default: every numeric column that has no other role and is no row identifier. */
  readonly columns?: readonly string[];
  /** The sets of columns whose independence is tested. */
  readonly blocks?: readonly (readonly string[])[];
  /** The columns to condition on. */
  readonly given?: readonly string[];
  /** Rows with the same label in this column come from one subject: a patient, a donor, a site, a litter. */
  readonly subject?: string;
  /** Rows or subjects change places only within the same labels of these columns: a batch, a centre, a block. */
  readonly strata?: readonly string[];
  /** The rows are a series in the order of this column, and neighbours may be alike. */
  readonly series?: string;
  readonly [role: string]: RoleValue | undefined;
}

export type RoleValue = string | readonly string[] | readonly (readonly string[])[];

/** Keeps only the rows that have each of these labels, by the name of its column. */
export type Where = Readonly<Record<string, string>>;

/** One role of an input. The form, `describe` and the validation are all made from this. */
export interface RoleSpec {
  /** Its key in `Roles`. */
  readonly name: string;
  readonly label: string;
  readonly help: string;
  /** One column, several columns, several lists of columns, or some labels of the `group` column. */
  readonly takes: "column" | "columns" | "blocks" | "levels";
  /** Whether the cells are read as numbers or as labels. */
  readonly as: "numbers" | "labels";
  readonly required: boolean;
  /** It is only another way of giving some other role, so the form leaves it out. */
  readonly shorthand?: boolean;
  /** For `blocks`, `levels`, and `columns` whose order matters: how many there may be. No `max` means any number. */
  readonly count?: { readonly min: number; readonly max?: number };
  /** For `columns`: a run takes exactly so many, and refuses more. A screen may be given any number. */
  readonly atATime?: number;
  /** For `group`: without one, the whole file is a single sample. */
  readonly orOneSample?: boolean;
  /** When the input offers a choice, the alternative that this role belongs to. A role of them all has none. */
  readonly alternative?: string;
  /** It gives the study's design, and the engine reads it for the test. */
  readonly design?: boolean;
}

/** A further file that a test reads, given as `--table name=FILE`. */
export interface SideTableSpec {
  readonly name: string;
  readonly help: string;
  readonly required: boolean;
}

/** What a test takes, as plain data. */
export interface InputSpec {
  /** One sentence, such as "Two groups of rows, and one or more numeric columns." */
  readonly summary: string;
  readonly roles: readonly RoleSpec[];
  readonly tables: readonly SideTableSpec[];
  /** Whether one file per group may stand in for the `group` role. */
  readonly filePerGroup: boolean;
}

/** The row of a data file that a point or a table row stands for. */
export interface RowOrigin {
  /** An index into `provenance.files`. */
  readonly file: number;
  /** Counted from 1. */
  readonly line: number;
}

/** How big a job is, for a test's `cost`. */
export interface InputSize {
  /** Rows in use, all groups together. */
  readonly rows: number;
  /** Variables in use, all blocks together. */
  readonly columns: number;
  /** The rows of each group; empty when the input has no groups. */
  readonly groups: readonly number[];
  /** How many blocks there are; absent when the input has none. */
  readonly blocks?: number;
  /** For preferences: how many items there are, and how many pairs of them all the rows compare, repeats included. */
  readonly items?: { readonly count: number; readonly pairs: number };
  /** For an outcome that is read as labels: how many it has, and whether they are numbers. */
  readonly categories?: { readonly count: number; readonly numeric: boolean };
  /** For networks: how many nodes there are. `groups` then counts networks. */
  readonly nodes?: number;
  /** The given columns, with text counted once for each label; absent when there are none. */
  readonly given?: number;
  /** In a linear model: the given columns, each counted once. */
  readonly givenTerms?: number;
  /** For many rows of groups that mostly repeat, such as ratings: how many different ones there are. */
  readonly distinct?: number;
  /** Under a design with groups: how many parts change places as wholes, such as subjects or runs. */
  readonly wholes?: number;
  /** The metric of the first distance that the user chose, if any is not Euclidean. */
  readonly metric?: Metric;
}

export interface InputRequest {
  readonly tables: readonly Table[];
  readonly sideTables: Readonly<Record<string, Table>>;
  readonly roles: Roles;
  /** The test's options, as its `run` will receive them. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** For each table, the design's columns. They are no default variables, and a row that misses one of their cells is dropped. */
  readonly designFields?: readonly (readonly Field[])[];
  /** The distance of the pooled rows or of each block, if the test takes one. A single name serves all blocks. */
  readonly distanceNames?: readonly DistanceName[];
  readonly warn: (message: string) => void;
}

/** Some rows of one table, in file order. */
export interface TableRows {
  /** The place of the table. */
  readonly file: number;
  readonly rows: Int32Array;
}

export interface BuiltInput<Data> {
  /** What the test's `run` receives. */
  readonly data: Data;
  readonly size: InputSize;
  /** The roles as resolved: exact names, defaults filled in. */
  readonly roles: Roles;
  /** The variables used. */
  readonly columns: readonly string[];
  /** Rows left out for a missing cell. */
  readonly rowsDropped: number;
  /** The tables' rows behind the data's, group after group. An input without them takes no design. */
  readonly parts?: readonly TableRows[];
  /** Which columns of the pooled rows, or of each block, hold numbers and not coded text. */
  readonly numeric?: readonly (readonly number[])[];
  /** For each column of the pooled rows, or of each block, the text variable that it codes, if any. */
  readonly text?: readonly (readonly (string | undefined)[])[];
  /** The distance of the pooled rows, or of each block. Absent if all are Euclidean. */
  readonly distances?: readonly ChosenDistance[];
  /** The order of the rows is what is tested. */
  readonly ordered?: boolean;
  /** How much data there was, in a verdict's words, if that is not a number of rows: `8 and 6 networks`. */
  readonly counted?: string;
  /** What a verdict speaks of: the groups' names, or each block's columns. */
  readonly subjects: { readonly groups: readonly string[] } | { readonly blocks: readonly (readonly string[])[] };
}

declare const dataType: unique symbol;

/** A kind of input, from `inputs`. It asks the user for columns, and hands `Data` to the test. */
export interface Input<Data> {
  readonly [dataType]?: Data;
  /** @internal */
  readonly spec: InputSpec;
  /** Throws a `Refusal` if the roles or the cells do not fit. @internal */
  build(request: InputRequest): BuiltInput<Data>;
  /** The roles that a user most likely means, to fill the form with. Never throws. @internal */
  guess(tables: readonly Table[]): Roles;
}

/** A way to make data like the user's on which the null hypothesis is true. */
export interface NullData<Data> {
  /** What is done, to follow "In each run,": `the rows were shuffled between the groups`. */
  readonly method: string;
  /** What a reader of the false-alarm rate should know about this way. */
  readonly caveat?: string;
  /** One data set. It must not change the user's. */
  draw(random: Random): Data;
}

/** A further file, less the rows that miss a number or a variable. Asking for a column that it lacks is a `Refusal`. */
export interface SideTable {
  /** The file's name. */
  readonly name: string;
  readonly columnNames: readonly string[];
  /** Its values of the main file's variables, matched by name and coded in the same way. */
  readonly points: Matrix;
  has(column: string): boolean;
  numbers(column: string): Float64Array;
  labels(column: string): string[];
}

/** Where one group's rows lie among those of all groups. */
export interface RowSpan {
  /** Its label, or its file's name. */
  readonly name: string;
  readonly start: number;
  readonly rows: number;
}

/** One group's rows. */
export interface Group {
  /** Its label, or its file's name. */
  readonly name: string;
  /** Its rows in file order: a view of `pooled`. */
  readonly data: Matrix;
  /** Where they start in `pooled`. */
  readonly start: number;
}

/** A column that explains the variables and is not one of them. */
export interface Term {
  readonly name: string;
  /** One for each row of `pooled`: its number or, for text, the index of its label in `levels`. */
  readonly values: Float64Array;
  /** For text, its labels in order of first appearance. */
  readonly levels?: readonly string[];
}

/** Groups of rows on the same numeric columns. Every value is finite. */
export interface Samples {
  readonly kind: "samples";
  /** What messages call the files. */
  readonly files: readonly string[];
  readonly columns: readonly string[];
  /** The places among `columns` of each one-hot coded variable's last column, which follows from its others. */
  readonly impliedColumns?: readonly number[];
  /** All rows, group after group. */
  readonly pooled: Matrix;
  readonly groups: readonly Group[];
  /** The name of the group column; absent with one file per group, or with no groups. */
  readonly groupColumn?: string;
  /** The further label roles that the test declared and the user gave: one label for each row of `pooled`. */
  readonly labels: Readonly<Partial<Record<string, readonly string[]>>>;
  /** The columns of each role in the declaration's `terms`; an empty list if the user gave none. */
  readonly terms: Readonly<Record<string, readonly Term[]>>;
  /** The side tables that the test declared and the user gave. */
  readonly tables: Readonly<Partial<Record<string, SideTable>>>;
  /** Where a row of `pooled` stands in its file. */
  origin(row: number): RowOrigin;
  /** The rows of `pooled` in the order of the files and their lines. */
  fileOrder(): Int32Array;
}

/** Exactly two groups. `x` is the first. */
export interface TwoSamples extends Samples {
  readonly x: Group;
  readonly y: Group;
}

/** Variables, and the columns that may explain them. With a `covariate`, all rows are one group. */
export interface Model extends Samples {
  /** The numeric column whose effect is tested, if it is not that of the groups. */
  readonly covariate?: Term;
  /** What to allow for. */
  readonly given: readonly Term[];
}

/** Groups of rows that each fall into one category. A row with a count stands here so many times, unless there are `weights`. */
export interface Categories {
  readonly kind: "categories";
  /** The outcomes that were named. Only the first is read. */
  readonly columns: readonly string[];
  /** In order of first appearance. */
  readonly categories: readonly string[];
  /** Each row's place among the `categories`, group after group. */
  readonly codes: Int32Array;
  /** Each row's count, if they add up to too many to list one by one. */
  readonly weights?: Float64Array;
  readonly groups: readonly RowSpan[];
  origin(row: number): RowOrigin;
}

/** One set of numeric columns. */
export interface Block {
  readonly columns: readonly string[];
  readonly data: Matrix;
}

/** Sets of numeric columns over the same rows, in file order. Every value is finite, and no block is constant. */
export interface Blocks {
  readonly kind: "blocks";
  readonly rows: number;
  readonly blocks: readonly Block[];
  /** The columns to condition on, if the test declared `given` and the user named some. */
  readonly given?: Block;
  /** Where a row stands in its file. */
  origin(row: number): RowOrigin;
}

export interface GroupCount {
  readonly min: number;
  readonly max?: number;
}
