import { detectDelimiter } from "./delimiter.js";
import { chosenSpacing, detectSpacing } from "./spaces.js";

/** How a file's lines are cut into cells. */
export interface Dialect {
  /** As the user would name it. A space stands for any run of them. */
  readonly delimiter: string;
  /** What stands between the cells once whole lines have been through `rewrite`. */
  readonly separator: string;
  readonly rewrite?: (lines: string) => string;
  /** The rows start with a quote, as R's row names do by default. */
  readonly quotesFirstCell: boolean;
}

/** `lines` are the whole lines of the file's head, and `given` is a delimiter that the user or the file names. */
export function dialectOf(
  lines: string,
  given: string | undefined,
  decimal: string | undefined,
  warn: (message: string) => void,
): Dialect {
  const delimiter = given ?? detectDelimiter(lines, decimal);
  const rewrite = given === " " ? chosenSpacing(lines) : given ? undefined : detectSpacing(lines, delimiter, warn);
  const quotesFirstCell = lines[lines.trimEnd().lastIndexOf("\n") + 1] === '"';
  return rewrite
    ? { delimiter: " ", separator: "\t", rewrite, quotesFirstCell }
    : { delimiter, separator: delimiter, quotesFirstCell };
}
