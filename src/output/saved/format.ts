// What a saved analysis holds. It is data only: nothing in it can name a plugin or any other code.
import * as z from "zod";
import { type Question, QUESTIONS, type TestDescription } from "../../contract/description.js";
import type { Result } from "../../contract/result.js";
import { effectSchema, intervalSchema, optionValueSchema } from "../../contract/schemas/declaration.js";
import { diagnosticSchema } from "../../contract/schemas/diagnostics.js";
import { flawOf } from "../../contract/schemas/flaw.js";
import { remediedSchema } from "../../contract/schemas/remedy.js";
import type { PlainRequest } from "../../engine/plain-request.js";
import { Refusal } from "../../refusal.js";
import { TRANSFORMS } from "../../table/prepare/steps.js";
import type { Finding, StudyFinding } from "../finding.js";
import { type Expectation, EXPECTATIONS } from "./types.js";

export const FORMAT = 1;

/** What is kept beside a request and its result, and is no part of either. */
export interface Notes {
  /** What the user calls it. */
  readonly name?: string;
  /** What `nullbench check` demands of a new run. */
  readonly expect?: Expectation;
  /** Enough to show the result where the test is not loaded. */
  readonly about?: Pick<TestDescription, "title" | "question">;
  /** The labels that the group column had, compared or not. */
  readonly groups?: readonly string[];
}

interface Kept extends Notes {
  readonly format: typeof FORMAT;
  /** Its paths are relative to the saved file. */
  readonly request: PlainRequest;
}

export interface SavedAnalysis extends Kept {
  readonly result: Result;
  readonly study?: undefined;
}

/** A screen, a calibration, a power study or a check for drift. */
export interface SavedStudy extends Kept {
  readonly study: StudyFinding;
}

export type Saved = SavedAnalysis | SavedStudy;

export const findingIn = (saved: Saved): Finding => saved.study ?? { kind: "run", result: saved.result };

const text = z.string();
const texts = z.array(text);
const roles = z.record(text, z.union([text, texts, z.array(texts)]));
const options = z.record(text, optionValueSchema);

// Strict, since a misspelt setting that was passed over would change the answer in silence.
const reading = z
  .strictObject({
    delimiter: text,
    decimal: text,
    encoding: text,
    skip: z.int().min(0),
    header: z.boolean(),
    missing: texts,
    dateFormat: text,
    censored: z.union([text, z.number()]),
    sheet: z.union([text, z.int().min(1)]),
  })
  .partial();

const steps = {
  transpose: z.boolean().optional().describe("Whether the rows are variables and the columns samples."),
  join: text.optional().describe("A table whose columns are added by a key, relative to this file."),
  on: text.optional().describe("The key of the join: COL or COL=COL."),
  stack: texts.optional().describe("The columns that are turned into rows."),
  derive: z.record(text, text).optional().describe("New columns: name to formula."),
  conditions: texts.optional().describe("Only the rows that meet each of these, such as age>=30."),
  cut: z
    .record(text, z.array(z.union([text, z.number()])))
    .optional()
    .describe("Columns that become labels: name to bounds."),
  exclude: texts.optional().describe("Columns that are no variables."),
  transform: z.enum(TRANSFORMS).optional().describe("What is applied to the variables."),
  whole: texts.optional().describe("The columns that make up a row's whole, for proportion and clr."),
};

const request = z.strictObject({
  test: text.describe("The test's id."),
  files: texts.min(1).describe("One data file, or one for each group, relative to this file."),
  against: text.optional().describe("A git revision of the one file, to compare it with."),
  tables: z.record(text, text).optional().describe("Side tables: name to file."),
  where: z.record(text, text).optional().describe("Only the rows with these labels: column to label."),
  ...steps,
  roles: roles.optional().describe("Which columns play which part."),
  align: z
    .boolean()
    .optional()
    .describe("Whether the means of strata and paired subjects are taken off the variables."),
  options: options.optional().describe("The test's options. One that is left out takes its default."),
  reading: reading.optional().describe("Overrides of how the files are read."),
  seed: z.int().optional(),
  alpha: z.number().gt(0).lt(1).optional(),
});

const result = z.looseObject({
  test: text,
  statistic: z.number().nullable(),
  pValue: z.number().min(0).max(1).optional(),
  eValue: z.number().min(0).optional(),
  reject: z.boolean().optional(),
  alpha: z.number(),
  verdict: text,
  method: text.optional(),
  effect: effectSchema.optional(),
  estimates: z
    .array(
      z.looseObject({
        column: text,
        name: text,
        value: z.number(),
        interval: intervalSchema,
        groups: z.tuple([z.number(), z.number()]),
        pickedFrom: z.number().optional(),
      }),
    )
    .optional(),
  design: z
    .looseObject({
      kind: text,
      subjects: z.number(),
      strata: z.number(),
      arrangements: z.number(),
      enumerated: z.boolean(),
    })
    .optional(),
  details: z.record(text, z.unknown()),
  warnings: texts,
  remedied: z.array(remediedSchema).optional(),
  diagnostics: z.array(diagnosticSchema),
  rowScores: z.looseObject({ name: text, count: z.number() }).optional(),
  provenance: z.looseObject({
    version: text,
    plugin: z.looseObject({ name: text, version: text.optional(), kind: text, sha256: text }).optional(),
    seed: z.number(),
    options,
    roles,
    align: z.boolean().optional(),
    where: z.record(text, text).optional(),
    steps: z.looseObject(steps).optional(),
    columns: texts,
    rowsUsed: z.number(),
    rowsDropped: z.number(),
    files: z.array(z.looseObject({ name: text, sha256: text, table: text.optional(), option: text.optional() })),
  }),
});

const notes = {
  name: text.optional().describe("What the side bar calls it."),
  expect: z.enum(EXPECTATIONS).optional().describe("What nullbench check demands of a new run."),
  about: z.object({ title: text, question: z.enum(Object.keys(QUESTIONS) as Question[]) }).optional(),
  groups: texts.optional().describe("The labels that the group column had."),
};

const savedRun = z
  .looseObject({ format: z.literal(FORMAT), ...notes, request, result })
  .refine(({ request, result }) => request.test === result.test, "its request and its result are of different tests");

const { provenance } = result.shape;
const studyResult = {
  alpha: z.number(),
  verdict: text,
  warnings: texts,
  remedied: z.array(remediedSchema).optional(),
  diagnostics: z.array(diagnosticSchema),
};
const each = z.union([z.enum(["column", "pair", "file"]), z.strictObject({ value: text })]);
const screenRow = { name: text, request: z.looseObject({ roles }) };
const screen = z.object({
  kind: z.literal("screen"),
  order: z.strictObject({ kind: z.literal("screen"), each, versus: text.optional(), adjust: z.enum(["holm", "bh"]) }),
  result: z.looseObject({
    ...studyResult,
    each,
    rows: z.array(
      z.union([
        z.looseObject({
          ...screenRow,
          pValue: z.number(),
          pAdjusted: z.number(),
          reject: z.boolean(),
          warnings: texts,
        }),
        z.looseObject({ ...screenRow, error: text }),
      ]),
    ),
    provenance: provenance.omit({ roles: true, columns: true, rowsUsed: true, rowsDropped: true }),
  }),
});
const rateKind = z.enum(["calibrate", "power"]);
const rates = z.object({
  kind: rateKind,
  order: z.strictObject({ kind: rateKind, tests: texts, runs: z.int().min(1), rows: z.array(z.int()).optional() }),
  result: z.looseObject({ ...studyResult, tests: z.array(z.looseObject({ test: text, provenance })).min(1) }),
});
const drift = z.object({
  kind: z.literal("drift"),
  result: z.looseObject({
    ...studyResult,
    reject: z.boolean(),
    compared: text,
    checks: z.array(
      z.looseObject({
        name: text,
        kind: z.enum(["values", "missing", "joint"]),
        pValue: z.number(),
        pAdjusted: z.number(),
        reject: z.boolean(),
        effect: effectSchema,
        sentence: text,
        chart: z.int().min(0).optional(),
      }),
    ),
    provenance: provenance.omit({ roles: true, rowsUsed: true, rowsDropped: true }),
  }),
});
const savedStudy = z.looseObject({
  format: z.literal(FORMAT),
  ...notes,
  request,
  study: z.discriminatedUnion("kind", [screen, rates, drift]),
});

export const jsonSchema = () =>
  z.toJSONSchema(z.union([savedRun, savedStudy]).meta({ title: "A saved Nullbench analysis" }), { target: "draft-7" });

/** Throws a `Refusal` if the text is damaged, or of a newer format. `name` is the file's, for the message. */
export function parseSaved(content: string, name: string): Saved {
  const damaged = (flaw: string) =>
    new Refusal(
      `${name} is damaged, or is no saved analysis (${flaw}). It was left as it is. Restore it, or run the test again.`,
    );
  let parsed: unknown;
  try {
    parsed = JSON.parse(content.replace(/^\uFEFF/, ""));
  } catch (error) {
    throw damaged((error as Error).message.replace(/\s+/g, " "));
  }
  const { format, study } = (parsed ?? {}) as { format?: unknown; study?: unknown };
  if (typeof format === "number" && format > FORMAT) {
    throw new Refusal(
      `${name} has format ${format}, and this Nullbench reads formats up to ${FORMAT}. It was left as it is. Update Nullbench to open it.`,
    );
  }
  const flaw = flawOf(study === undefined ? savedRun : savedStudy, parsed);
  if (flaw) throw damaged(flaw);
  return parsed as Saved;
}
