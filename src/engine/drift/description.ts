// A check for drift, declared as a test is, so that the form and saved analyses can hold one.
import type { TestDescription } from "../../contract/description.js";
import { namesIn } from "../../input/roles.js";
import { splitList } from "../../lists.js";
import type { RunRequest } from "../requests.js";
import type { DriftRequest } from "./types.js";

export const DRIFT: TestDescription = {
  id: "drift",
  title: "What changed",
  family: "drift",
  question: "two-sample",
  summary:
    "Checks the columns, their missing cells, their values and their relations, with one chance of a false alarm for all the checks.",
  input: {
    summary: "The old version of a table, and the new one.",
    roles: [
      {
        name: "exclude",
        label: "Leave out",
        help: "These columns are neither checked nor compared.",
        takes: "columns",
        as: "labels",
        required: false,
      },
    ],
    tables: [],
    filePerGroup: true,
  },
  options: {
    minEffect: {
      type: "number",
      min: 0,
      max: 1,
      default: 0,
      label: "Smallest gap that matters",
      help: "A change passes if it concerns less than this share of the rows, such as 0.05.",
    },
    columns: {
      type: "text",
      list: {},
      default: [],
      label: "Only these columns",
      help: "Their names, with commas between them. Left empty, all are checked but identifiers, timestamps and free text.",
    },
  },
};

/** The engine checks the numbers, and takes them as text too. */
export function driftRequestOf({ data, reading, roles, options = {}, ...settings }: RunRequest): DriftRequest {
  const { columns, minEffect } = options as { columns?: string | string[]; minEffect?: number };
  const { alpha, seed, diagnostics } = settings;
  const named = typeof columns === "string" ? splitList(columns) : columns;
  return { data, reading, columns: named, exclude: namesIn(roles?.exclude), minEffect, alpha, seed, diagnostics };
}
