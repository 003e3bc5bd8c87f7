import type * as z from "zod";

/** The first way in which `value` departs from the schema, as `options.size.help: expected string, …`, if it does. */
export function flawOf(schema: z.ZodType, value: unknown): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return undefined;
  const complaint = issue.message.replace(/^Invalid [a-z ]+: /, "");
  return issue.path.length === 0 ? complaint : `${issue.path.map(String).join(".")}: ${complaint}`;
}
