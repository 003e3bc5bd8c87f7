// A test on some tables as a user would most likely want it: roles, design and calibration. No test is run.
import type { Cost, Test } from "../../contract/define.js";
import { designRolesIn, optionsUnder, takesAlign } from "../../contract/designs.js";
import { applies, type OptionValue } from "../../contract/option-spec.js";
import { canBeAligned } from "../../design/align.js";
import { isStructured } from "../../design/design.js";
import { countArrangements } from "../../design/draws.js";
import { roleAgainstSets, rowsInSets } from "../../design/sets.js";
import { followsSpread } from "../../geometry/distances.js";
import { type KnownData, variablesOf } from "../../input/kinds.js";
import { looksLikeTime } from "../../input/networks/time.js";
import { holdsMatches } from "../../input/preferences/guess.js";
import type { InputSize, Roles } from "../../input/types.js";
import { SET_ROWS } from "../../numerics/landmarks/set-products.js";
import { Refusal } from "../../refusal.js";
import { columnNamed } from "../../table/find-column.js";
import type { Table } from "../../table/table.js";
import { secondsOf } from "../limits.js";
import { checkDesignRequest } from "../run/design-request.js";
import { prepare, type Prepared } from "../run/prepare.js";
import { usualCost } from "../run/rounds.js";
import { dependenceIn } from "../run/undeclared.js";
import { settingOf } from "../settings.js";
import { guessRoles, rolesWithout } from "./guess-roles.js";
import { likelyDistance } from "./likely-distance.js";
import { type Survey, survey } from "./profile.js";

export interface SetUp {
  readonly roles: Roles;
  readonly input: Prepared | Refusal;
  readonly align?: boolean;
  /** The options that the input was built with, beyond the defaults. */
  readonly options?: Options;
  /** The rows seem to have a design that this test does not take, or that leaves it no variables. */
  readonly unsuited?: boolean;
}

type Options = Readonly<Record<string, OptionValue>>;

const SECONDS_FOR_EXACT = 5;
export const SLOW_SECONDS = 10;
const LEAST_SHARE_IN_SETS = 0.8;
const MOST_ENUMERATED = 10_000;

const defaultsOf = (test: Test, roles: Roles): Options =>
  Object.fromEntries(
    Object.entries(optionsUnder({ ...test, input: test.input.spec }, roles)).map(([name, spec]) => [
      name,
      spec.default,
    ]),
  );

function attempt(test: Test, tables: readonly Table[], roles: Roles, options?: Options): SetUp {
  try {
    checkDesignRequest(test, roles, undefined);
    const request = {
      tables,
      sideTables: {},
      roles,
      options: { ...defaultsOf(test, roles), ...options },
      alpha: settingOf("alpha", undefined),
    };
    const input = prepare(test, request, () => {});
    const aligns =
      isStructured(input.design) &&
      canBeAligned(input.design) &&
      (input.distances ?? []).every(followsSpread) &&
      takesAlign({ ...test, input: test.input.spec });
    return { roles, input, options, ...(aligns && { align: true }) };
  } catch (error) {
    if (error instanceof Refusal) return { roles, input: error };
    throw error;
  }
}

const works = (found: SetUp): found is SetUp & { input: Prepared } => !(found.input instanceof Refusal);

/** The design that the rows themselves point to. It is found within the groups, so it says nothing of their difference. */
function noticedDesign(
  test: Test,
  tables: readonly Table[],
  given: Roles,
  plain: SetUp,
  time?: string,
): Roles | undefined {
  const timed = time === undefined ? plain : attempt(test, tables, rolesWithout(test, tables, given, [time]));
  if (time !== undefined && works(timed) && timed.input.design.ordered) return { ...timed.roles, series: time };
  const inTime = time !== undefined && works(timed) ? dependenceIn(timed.input, tables, { time }) : undefined;
  if (inTime?.neighbours && !inTime.labels?.subjectLike) return { ...timed.roles, series: time };
  const { labels } = works(plain) ? dependenceIn(plain.input, tables) : {};
  return labels?.subjectLike ? { ...plain.roles, subject: labels.column } : undefined;
}

function withLikelyDesign(test: Test, tables: readonly Table[], given: Roles): SetUp {
  const { roles, designs, time } = guessRoles(test, tables, given);
  if (designRolesIn(test.input.spec, given).length > 0) return attempt(test, tables, { ...roles, ...designs[0] });
  for (const design of designs) {
    const found = attempt(test, tables, { ...roles, ...design });
    // With no variables named, the columns that the guess kept out would come back as the defaults.
    if (works(found))
      return {
        ...found,
        unsuited: variablesOf(found.input.data as KnownData).length > 0 && !(roles.columns ?? roles.blocks),
      };
  }
  const plain = attempt(test, tables, roles);
  if (designs.length > 0) return { ...plain, unsuited: true };
  const noticed = noticedDesign(test, tables, given, plain, time);
  const found = noticed && attempt(test, tables, noticed);
  return !found ? plain : works(found) ? found : { ...plain, unsuited: true };
}

/** With the distance that suits the variables, unless their rows do not allow it. */
function withLikelyDistance(test: Test, tables: readonly Table[], given: Roles, plain: SetUp): SetUp {
  const likely = works(plain) ? likelyDistance(test, tables, plain.roles, given) : undefined;
  const found = likely && attempt(test, tables, likely.roles, likely.options);
  return found && works(found) ? { ...found, unsuited: plain.unsuited } : plain;
}

/** The roles that were given are kept. If none of them is a design's, the likely design is filled in. */
export function setUp(test: Test, tables: readonly Table[], given: Roles): SetUp {
  const found = withLikelyDistance(test, tables, given, withLikelyDesign(test, tables, given));
  // The scores of matches would pass for measurements, and their result for groups that differ in those scores.
  const guessesVariables =
    works(found) && variablesOf(found.input.data as KnownData).length > 0 && !(given.columns ?? given.blocks);
  return guessesVariables && holdsMatches(tables) ? { ...found, unsuited: true } : found;
}

/** The form may offer a lone numeric column as the time, but advice must not take a weight for one. */
export function doubtAboutTime({ time }: Roles, given: Roles, table: Table): Refusal | undefined {
  const column = typeof time === "string" && !given.time ? columnNamed(table, time) : undefined;
  return column && !looksLikeTime(column)
    ? new Refusal("No column looks like a time. Name it with --time.")
    : undefined;
}

/** What a run would take with these options, and the others at their defaults. */
export function costWith(test: Test, size: InputSize, roles: Roles, options: Options): Cost {
  const files = Object.entries(test.options).flatMap(([name, { type }]) =>
    type === "file" ? [[name, undefined] as const] : [],
  );
  return usualCost(test, size, { ...defaultsOf(test, roles), ...Object.fromEntries(files), ...options });
}

/**
 * The options that make the p-value exact, where that takes no more than seconds: permuting in place of an
 * approximation, and enough resamples to take each of a small design's arrangements once.
 */
export function exactIfQuick(
  test: Test,
  { size, design }: Pick<Prepared, "size" | "design">,
  roles: Roles,
  options: Options = {},
): Options {
  // A classical test's own choice is the one that readers expect, and is exact where it needs to be.
  if (test.designs?.byFormula) return {};
  const values = { ...defaultsOf(test, roles), ...options };
  const { calibration, resamples } = test.options;
  const others = isStructured(design) ? countArrangements(design) - 1 : Infinity;
  const permutes =
    calibration?.words?.includes("permutation") && values.calibration !== "permutation" && applies(calibration, values);
  const enumerates =
    resamples && applies(resamples, values) && others > Number(values.resamples) && others <= MOST_ENUMERATED;
  const exact = { ...(permutes && { calibration: "permutation" }), ...(enumerates && { resamples: others }) };
  return secondsOf(costWith(test, size, roles, { ...options, ...exact })) <= SECONDS_FOR_EXACT ? exact : {};
}

/** Columns in different units are standardized, where the test would otherwise add them up as they are. */
export const scalingFor = ({ options }: Test, { mixedUnits }: Survey): Options =>
  mixedUnits && options.standardize?.default === false ? { standardize: true } : {};

/** The landmarks, for a test that takes them, where all pairs of rows would be slow and landmarks are sure to run. */
export function landmarksIfSlow(
  test: Test,
  { size, design }: Pick<Prepared, "size" | "design">,
  roles: Roles,
  options: Options = {},
): Options {
  const [name, spec] = Object.entries(test.options).find(([, { forManyRows }]) => forManyRows) ?? [];
  // Under another metric the kernel may have no factor.
  if (!name || !spec?.forManyRows || (size.metric ?? "euclidean") !== "euclidean") return {};
  const chosen = { [name]: spec.forManyRows };
  const [slow, quick] = [{}, chosen].map((own) => secondsOf(costWith(test, size, roles, { ...options, ...own })));
  if (slow <= SLOW_SECONDS || quick >= slow) return {};
  const fillsSets = () => !roleAgainstSets(design) && rowsInSets(design, SET_ROWS) >= LEAST_SHARE_IN_SETS * size.rows;
  return design.blocks === 1 || fillsSets() ? chosen : {};
}

/** What a new form is filled with. */
export function formGuess(
  test: Test,
  tables: readonly Table[],
  given: Roles,
): { guess: Roles; align?: boolean; options: Options } {
  const found = setUp(test, tables, given);
  const needsMore = Object.values(test.options).some(({ required }) => required);
  const measuring = { ...found.options, ...(works(found) && scalingFor(test, survey(found.input, tables[0]))) };
  const exact = works(found) && !needsMore ? exactIfQuick(test, found.input, found.roles) : {};
  const landmarks = works(found) && !needsMore ? landmarksIfSlow(test, found.input, found.roles) : {};
  return { guess: found.roles, ...(found.align && { align: true }), options: { ...measuring, ...exact, ...landmarks } };
}
