// Text whose cells are separated or aligned by spaces. Its lines are rewritten with tabs, and then read as any others.
import { warnWithRemedy } from "../remedy.js";
import { commonest, isDecoration, kindOf } from "./cell-kind.js";
import { isKnownUnit, parseNumberCell } from "./number-cell.js";
import { missingSpellings } from "./spelling.js";

/** Gives whole lines with a tab for each gap between cells. */
export type Spacing = (lines: string) => string;

// Each matches a cell in quotes, which stays whole, or a gap. With wide gaps, a cell may hold single spaces.
const GAPS = [/(?<![^ \t])"(?:[^"]|"")*"|[ \t]+/g, /(?<![^ \t])"(?:[^"]|"")*"|[ \t]{2,}|\t/g];
const LINES_SAMPLED = 1000;
// The other lines are then refused by their number, which tells more than a file of one column does.
const LEAST_EVEN_SHARE = 0.6;
const ENOUGH_WITHOUT_LEADING_ZERO = 30;

const isValue = (cell: string) => kindOf(cell, missingSpellings()) === "value";
const isComment = (line: string) => /^#(?:\s|#|$)/.test(line);
const trimmed = (line: string) => line.replace(/^[ \t]+/, "").trimEnd();
const withTabs = (line: string, gap: RegExp) => line.replace(gap, (found) => (found[0] === '"' ? found : "\t"));
const isMost = <Item>(items: readonly Item[], holds: (item: Item) => boolean) =>
  items.filter(holds).length * 2 > items.length;

/** How one kind of gap cuts the lines. */
function survey(lines: readonly string[], gap: RegExp) {
  const cut = (line: string) => withTabs(line, gap).split("\t");
  const rows = lines
    .filter((line) => !isComment(line))
    .map((line) => ({ line, cells: cut(line) }))
    .filter(({ cells }) => !isDecoration(cells));
  const start = Math.max(
    0,
    rows.findIndex(({ cells }, place) => cells.some(isValue) && cells.length === rows[place + 1]?.cells.length),
  );
  const width = commonest(rows.slice(start).map(({ cells }) => cells.length));
  const body = rows.slice(start).filter(({ cells }) => cells.length === width);
  const above = rows.slice(0, start).map(({ cells }) => cells.length);
  // NumPy writes its header as a comment.
  const comment = start === 0 && rows.length > 0 ? lines[lines.indexOf(rows[0].line) - 1] : undefined;
  const commented = comment && cut(comment.replace(/^#\s*/, "")).length === width ? comment : undefined;
  const isEven = width > 1 && body.length >= Math.max(2, LEAST_EVEN_SHARE * (rows.length - start));
  const names = commented || above.includes(width) ? width : above.at(-1);
  const header = rows[start - 1]?.line ?? commented;
  const hasLoneValues = rows.slice(start).some(({ cells }) => cells.length === 1 && isValue(cells[0]));
  return { header, hasLoneValues, gap, width, body, names, commented, isEven, isQuoted: rows[0]?.line.startsWith('"') };
}

type Survey = ReturnType<typeof survey>;

function bestSurvey(text: string): Survey {
  const lines = text.split("\n", LINES_SAMPLED).map(trimmed).filter(Boolean);
  const [narrow, wide] = GAPS.map((gap) => survey(lines, gap));
  const merit = ({ isEven, names, width, body }: Survey) => (isEven ? body.length + Number(names === width) : 0);
  return merit(wide) > merit(narrow) ? wide : narrow;
}

function spacingOf({ gap, commented }: Survey): Spacing {
  const convert = (line: string) =>
    line === commented
      ? withTabs(line.replace(/^#\s*/, ""), gap)
      : isComment(line)
        ? line.replaceAll("\t", " ")
        : withTabs(line, gap);
  return (lines) => lines.split("\n").map(trimmed).map(convert).join("\n");
}

/** For a file that the user says is separated by spaces. */
export const chosenSpacing = (text: string): Spacing => spacingOf(bestSurvey(text));

/** Whether `delimiter` separates these cells, and is not merely a decimal comma or a part of a quoted label. */
function isCutBy(delimiter: string, { body, header, names, width }: Survey): boolean {
  if (!isMost(body, ({ line }) => line.replace(/"[^"]*"/g, "").includes(delimiter))) return false;
  const inNumbers = body.every(({ cells }) => cells.every((cell) => !cell.includes(",") || isValue(cell)));
  return !(delimiter === "," && names === width && !header?.includes(",") && inNumbers);
}

/** The last three digits of amounts spread evenly from 000 to 999, as a measurement of its own seldom does. */
function looksLikeThousands({ body, hasLoneValues }: Survey): boolean {
  const groups = body.map(({ cells }) => parseInt(cells[1], 10));
  if (hasLoneValues || groups.some((group) => group < 100)) return true;
  return body.length < ENOUGH_WITHOUT_LEADING_ZERO && Math.max(...groups) - Math.min(...groups) > 500;
}

/** Whether lines such as `12 kg` or `2024-01-31 14:30` are one value each. `5.1 old` above `4.2 new` are not. */
function areSingleValues({ body, names, width }: Survey): boolean {
  if (!isMost(body, ({ line }) => isValue(line))) return false;
  const units = new Set(body.map(({ line }) => parseNumberCell(line.replace(/ +/g, " "))?.unit));
  if (units.has(undefined) && units.has("")) return false;
  return names !== width || units.size === 1 || [...units].some((unit) => unit && isKnownUnit(unit));
}

/** Absent unless spaces cut these lines evenly, and the likeliest other `delimiter` does not. */
export function detectSpacing(text: string, delimiter: string, warn: (message: string) => void): Spacing | undefined {
  const lastLines = text.trimEnd().split("\n").slice(-20);
  if (!isMost(lastLines, (line) => /\S[ \t]+\S/.test(line) && line.includes(" "))) return undefined;
  const found = bestSurvey(text);
  const { width, body, names, isEven, isQuoted } = found;
  if (!isEven || [delimiter, ",", ";"].some((other) => isCutBy(other, found))) return undefined;

  const example = `"${body[0].line.slice(0, 40)}"`;
  const isGrouped = ({ line }: { line: string }) => /^[-+]?[\d .,]+$/.test(line) && parseNumberCell(line) !== undefined;
  if (body.every(isGrouped)) {
    if (names !== undefined && names !== width) return undefined;
    const isOne = looksLikeThousands(found);
    warnWithRemedy(
      warn,
      isOne
        ? `lines such as ${example} were read as one number with spaces between its thousands. If they hold ${width} numbers,`
        : `lines such as ${example} were read as ${width} numbers with spaces between them. If each is one number,`,
      { reading: { delimiter: isOne ? "space" : "semicolon" } },
    );
    return isOne ? undefined : spacingOf(found);
  }
  if (areSingleValues(found)) return undefined;
  const valued = body[0].cells.filter((_, place) =>
    isMost(body.slice(-20), ({ cells }) => isValue(cells[place])),
  ).length;
  // With no names to match, "Patient 1" is a label.
  const isTable =
    names === width
      ? valued > 0 || isQuoted
      : isQuoted || valued > 1 || (valued > 0 && body.some(({ line }) => /\d\.\d/.test(line)));
  if (!isTable) return undefined;
  warn(`the cells were taken to be separated by spaces, in ${width} columns. If they are not, pass --delimiter.`);
  return spacingOf(found);
}
