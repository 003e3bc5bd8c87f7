// What the compiler holds a typed plugin to, for plugins that it never saw.
import * as z from "zod";
import { DESIGN_ROLES } from "../../design/design.js";
import { type Question, QUESTIONS, TEST_ID } from "../description.js";
import { remediedSchema } from "./remedy.js";

const text = z.string();
const words = text.trim().min(1, "it is empty");
const callable = z.custom((value) => typeof value === "function", "expected a function");
const scalar = z.union([text, z.number(), z.boolean()]);

export const optionValueSchema = z.union([scalar, z.array(scalar)]);

const option = z.looseObject({
  type: words,
  words: z.array(text).optional(),
  default: optionValueSchema,
  help: words,
  when: z.record(text, z.array(scalar)).optional(),
});

const input = z.looseObject(
  {
    spec: z.looseObject({ summary: text, roles: z.array(z.looseObject({})), tables: z.array(z.looseObject({})) }),
    build: callable,
    guess: callable,
  },
  "expected one of `inputs`, such as inputs.twoSamples({ minRows: 2 })",
);

const guide = z.looseObject({
  use: text,
  assumptions: z.array(text),
  statistic: text,
  details: z.record(text, text),
  charts: z.array(text),
});

const name = text.regex(/^[a-z]+$/i, "expected letters alone");
const publication = z.looseObject({ type: name, authors: z.array(text), fields: z.record(name, text.optional()) });
const citation = z.looseObject({ authors: text, year: z.int(), title: text, publication: publication.optional() });

export const declarationSchema = z.looseObject({
  id: text.regex(TEST_ID, "expected lower-case words joined by hyphens"),
  title: words,
  method: words.optional(),
  calibration: words.optional(),
  family: words,
  question: z.enum(Object.keys(QUESTIONS) as Question[]),
  summary: words,
  otherNames: z.array(words).optional(),
  citation: citation.optional(),
  variants: z.array(z.looseObject({ when: z.record(text, z.array(scalar)), citation })).optional(),
  guide: guide.optional(),
  example: z.looseObject({ files: z.array(text), roles: z.looseObject({}), shows: text }).optional(),
  simulation: z.record(text, optionValueSchema).optional(),
  designs: z
    .looseObject({
      takes: z.array(z.enum(DESIGN_ROLES)),
      options: z.record(text, z.array(scalar).min(1)).optional(),
      instead: z.union([words, remediedSchema]).optional(),
      byFormula: z.boolean().optional(),
      refuses: z.array(z.enum(["pairs", "repeats"])).optional(),
    })
    .optional(),
  input,
  options: z.record(text, option),
  advice: callable.optional(),
  cost: callable,
  run: callable,
  nullData: callable.optional(),
  usesRanks: z.boolean().optional(),
  wholeGroups: z.array(z.int().min(0)).optional(),
});

export const adviceSchema = z
  .looseObject({
    score: z.number().min(0).max(1),
    reason: words,
    options: z.record(text, optionValueSchema).optional(),
  })
  .optional();

const amount = z.number().min(0);

export const costSchema = z.looseObject({
  operations: amount,
  bytes: amount,
  bytesPerThread: amount.optional(),
  advice: z.union([text, remediedSchema]).optional(),
});

export const intervalSchema = z.tuple([z.number().nullable(), z.number().nullable()]);

export const effectSchema = z.looseObject({
  name: text,
  value: z.number(),
  help: text,
  interval: intervalSchema.optional(),
  neutral: z.number().optional(),
});

const drawsSchema = z.looseObject({ design: z.looseObject({ sizes: z.array(z.int()) }), enumerated: z.boolean() });

export const outcomeSchema = z
  .looseObject({
    statistic: z.number().nullable(),
    pValue: z.number().min(0).max(1).optional(),
    eValue: z.number().min(0).optional(),
    draws: drawsSchema.optional(),
    designUsed: drawsSchema.optional(),
    reject: z.boolean().optional(),
    effect: effectSchema.optional(),
    method: text.optional(),
    claim: text.optional(),
    fullClaim: text.optional(),
    margin: z.number().optional(),
    marginMeaning: text.optional(),
    finding: text.optional(),
    details: z.record(text, z.unknown()),
    diagnostics: callable.optional(),
  })
  .refine(({ pValue, eValue }) => pValue === undefined || eValue === undefined, "give pValue or eValue, not both");
