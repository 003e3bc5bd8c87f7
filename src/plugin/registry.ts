import { Refusal } from "../refusal.js";
import { didYouMean, quoted } from "../wording.js";
import type { Test } from "./define.js";
import { QUESTIONS, type TestDescription } from "./description.js";

export function describeTest(test: Test): TestDescription {
  const { id, title, family, question, summary, citation, guide, example, input, options } = test;
  return { id, title, family, question, summary, citation, guide, example, input: input.spec, options };
}

/** The tests that a worker can run. */
export class Registry {
  private readonly tests = new Map<string, Test>();

  constructor(tests: readonly Test[]) {
    const questions = Object.keys(QUESTIONS);
    for (const test of tests.toSorted((a, b) => questions.indexOf(a.question) - questions.indexOf(b.question))) {
      if (this.tests.has(test.id)) throw new Error(`Two tests have the id "${test.id}".`);
      this.tests.set(test.id, test);
    }
  }

  /** By question, and within a question in the order given. */
  all(): Test[] {
    return [...this.tests.values()];
  }

  find(id: string): Test {
    const test = this.tests.get(id);
    if (test) return test;
    const hint = didYouMean(String(id), this.tests.keys());
    throw new Refusal(`There is no test ${quoted(String(id))}.${hint} "nullbench list" shows them all.`);
  }
}
