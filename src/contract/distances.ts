// What the option `distance` does to a test's input. The engine and the form share these rules.
import { type DistanceName, DISTANCES_TABLE } from "../geometry/distance-names.js";
import type { InputSpec } from "../input/types.js";
import type { TestDescription } from "./description.js";
import type { OptionSpec } from "./option-spec.js";

type Specs = Readonly<Partial<Record<string, OptionSpec>>>;

/** A plugin may have an option of its own that is called `distance`. That one is left to it. */
export const takesDistance = (specs: Specs = {}): boolean => specs.distance?.choosesDistance === true;

/** The names that were chosen, or nothing for a test that takes no distance. */
export function distanceNamesIn(specs: Specs, values: Readonly<Record<string, unknown>>): DistanceName[] | undefined {
  return takesDistance(specs) ? ([values.distance].flat() as DistanceName[]) : undefined;
}

/** The input with the side table of ready-made distances, if the test takes a distance. */
export function withDistancesTable(input: InputSpec, specs: Specs): InputSpec {
  if (!takesDistance(specs)) return input;
  const standsFor = input.roles.some(({ name }) => name === "blocks") ? "the first block" : "the variables";
  const help = `Ready-made distances between the rows, in place of ${standsFor}: a square matrix whose labels are those of the data's first column.`;
  return { ...input, tables: [...input.tables, { name: DISTANCES_TABLE, help, required: false }] };
}

/** The test as a form shows it once ready-made distances are picked: without the roles and options that they replace. */
export function besideMatrix(
  test: TestDescription,
  tables: Readonly<Partial<Record<string, string>>>,
): TestDescription {
  if (!takesDistance(test.options) || tables[DISTANCES_TABLE] === undefined) return test;
  const roles = test.input.roles.flatMap((role) => {
    if (role.takes !== "blocks") return role.name === "columns" ? [] : role;
    const { min = 2, max } = role.count ?? {};
    const help = "The columns that the ready-made distances are tested against.";
    return { ...role, help, count: { min: min - 1, ...(max !== undefined && { max: max - 1 }) } };
  });
  const hasVariables = roles.some(({ takes }) => takes === "blocks");
  const options = Object.entries(test.options).filter(
    ([name]) => hasVariables || (name !== "distance" && name !== "standardize"),
  );
  return { ...test, input: { ...test.input, roles }, options: Object.fromEntries(options) };
}
