// Remedies that come from an outside plugin or a saved file. A button applies them, so they may name no file and no code.
import * as z from "zod";

const text = z.string();
const scalar = z.union([z.boolean(), z.number(), text]);
const values = z.record(text, z.union([scalar, z.array(scalar)]));

const change = z
  .strictObject({
    test: text,
    options: values,
    roles: z.record(text, z.union([text, z.array(text), z.null()])),
    align: z.boolean(),
    reading: values,
    steps: z.strictObject({ exclude: z.array(text), transform: text, transpose: z.boolean() }).partial(),
  })
  .partial();

export const remediedSchema = z.object({
  message: text,
  cause: text,
  remedies: z.array(z.object({ label: text.optional(), change })),
});
