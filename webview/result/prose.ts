import type { Build, Child } from "../elements.js";

/** A sentence from a test's guide, with what it has in backticks set as code. */
export function prose(h: Build, text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? h("code", {}, part) : part));
}
