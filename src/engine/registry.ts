import type { Test } from "../contract/define.js";
import { byQuestion, noSuchTest, type TestDescription } from "../contract/description.js";
import { withDesignRoles } from "../contract/designs.js";
import { withDistancesTable } from "../contract/distances.js";
import { Refusal } from "../refusal.js";

/** A test, and the plugin that brought it unless it is built in. */
export type Registered = Test & Pick<TestDescription, "plugin">;

export function describeTest(test: Registered): TestDescription {
  const {
    id,
    title,
    method,
    calibration,
    family,
    question,
    summary,
    otherNames,
    citation,
    variants,
    guide,
    example,
    simulation,
    designs,
    input,
    options,
    plugin,
  } = test;
  return {
    id,
    title,
    method,
    calibration,
    family,
    question,
    summary,
    otherNames,
    citation,
    variants,
    guide,
    example,
    simulation,
    designs,
    input: withDesignRoles(withDistancesTable(input.spec, options), designs),
    options,
    plugin,
  };
}

/** The tests that a worker can run. */
export class Registry {
  private readonly tests = new Map<string, Registered>();

  constructor(tests: readonly Registered[]) {
    for (const test of byQuestion(tests)) {
      if (this.tests.has(test.id)) throw new Error(`Two tests have the id "${test.id}".`);
      this.tests.set(test.id, test);
    }
  }

  all(): Registered[] {
    return [...this.tests.values()];
  }

  find(id: string): Registered {
    const test = this.tests.get(id);
    if (test) return test;
    throw new Refusal(noSuchTest(String(id), this.all()));
  }
}
