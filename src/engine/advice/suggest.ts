// From every test's assessment to a few analyses that are ready to run.
import type { Question, TestDescription } from "../../contract/description.js";
import type { OptionValue } from "../../contract/option-spec.js";
import type { Roles } from "../../input/types.js";
import { Refusal } from "../../refusal.js";
import type { Table } from "../../table/table.js";
import { listed } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import type { Assessment } from "./assess.js";
import { screenFor, type SuggestedScreen } from "./screening.js";

/** An analysis that is ready to run. */
export interface Suggestion {
  /** The test's id. */
  readonly id: string;
  readonly reason: string;
  readonly roles: Roles;
  /** Present with strata or pairs, whose means are best taken off the variables. */
  readonly align?: boolean;
  readonly options: Readonly<Record<string, OptionValue>>;
  /** On one suggestion for a wide table: how to find which of its columns differ. */
  readonly screen?: SuggestedScreen;
}

export type Assessed = Assessment & { readonly test: TestDescription };

const MOST_SUGGESTIONS = 6;
const MOST_FOR_A_QUESTION = 3;
const LOWEST_SHARE = 0.25;

/** The family of the usual tests, and what another test adds when one of those leads. */
const USUAL = "classical";
const BEYOND: Partial<Record<Question, string>> = {
  "two-sample": "Beyond the usual test, it also finds a change of spread or shape.",
  independence: "Beyond a correlation, it also finds a curved relation.",
};

/** Every test, and whether it can run. An outside test that fails here costs only its own entry. */
export async function assessTests(
  engine: Engine,
  tables: readonly Table[],
  roles: Roles = {},
  control: JobControl = {},
): Promise<Assessed[]> {
  const tests = await engine.submit("catalogue", null, control);
  const ofPlugin = ({ id }: TestDescription) =>
    engine.submit("assess", { tables, roles, test: id }, control).catch((error: unknown) => {
      if (error instanceof Refusal) return { [id]: { obstacle: error.message } };
      throw error;
    });
  const parts = await Promise.all([
    engine.submit("assess", { tables, roles }, control),
    ...tests.filter(({ plugin }) => plugin).map(ofPlugin),
  ]);
  const found = new Map<string, Assessment>(parts.flatMap((part) => Object.entries(part)));
  return tests.map((test) => ({ test, ...found.get(test.id)! }));
}

/** The best offers, best first. Throws a `Refusal` if there is none. */
export function bestOffers(assessed: readonly Assessed[], fileNames: readonly string[]): Suggestion[] {
  const able = assessed.filter((entry) => entry.obstacle === undefined);
  // Edges, comparisons and rankings are not independent rows of measurements, even where their columns could pass for such.
  const special = able.filter(({ measurements }) => !measurements);
  const offers = (special.length > 0 ? special : able)
    .flatMap(({ test, roles, align, advice }) => (advice ? [{ test, roles, align, ...advice }] : []))
    .sort((a, b) => b.score - a.score);
  if (offers.length === 0) {
    const [first] = assessed.flatMap(({ obstacle }) => obstacle ?? []);
    const way =
      able.length > 0 ? `These tests can run, once set up: ${listed(able.map(({ test }) => test.id))}.` : first;
    throw new Refusal(`No analysis is ready to run on ${listed(fileNames)}. ${way}`);
  }
  const placeInQuestion = (index: number) =>
    offers.slice(0, index).filter(({ test }) => !test.plugin && test.question === offers[index].test.question).length;
  const builtIn = offers
    .filter(
      ({ test, score }, index) =>
        !test.plugin && score >= LOWEST_SHARE * offers[0].score && placeInQuestion(index) < MOST_FOR_A_QUESTION,
    )
    .slice(0, MOST_SUGGESTIONS);
  const [first] = builtIn;
  const addsTo = ({ family, question, plugin }: TestDescription) =>
    first?.test.family === USUAL && family !== USUAL && !plugin && question === first.test.question;
  const screened = builtIn.find(({ test, roles }) => screenFor(test, roles))?.test;
  return offers
    .filter((offer) => offer.test.plugin ?? builtIn.includes(offer))
    .map(({ test, reason, roles, align, options = {} }) => ({
      id: test.id,
      reason: addsTo(test) && test.question in BEYOND ? `${BEYOND[test.question]} ${reason}` : reason,
      roles,
      ...(align && { align }),
      options,
      ...(test === screened && { screen: screenFor(test, roles) }),
    }));
}

export async function suggest(engine: Engine, tables: readonly Table[], roles?: Roles, control?: JobControl) {
  const names = tables.map(({ name }) => name);
  return bestOffers(await assessTests(engine, tables, roles, control), names);
}
