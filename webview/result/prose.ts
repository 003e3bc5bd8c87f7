import type { Build, Child } from "../elements.js";

const NUMBER = /(\d{4}-\d\d-\d\d|(?:\b[pe] [=<>] |(?<![\w.])-?)\d[\d,]{0,20}(?:\.\d+)?(?:e[+-]?\d+)?(?![\w.]\w))/;

/** A text in which no line breaks inside a number or a date, after its minus sign, or within `p = 0.01`. */
export function unbroken(h: Build, text: string): Child[] {
  return text.split(NUMBER).map((part, index) => (index % 2 === 1 ? h("span", { class: "unbroken" }, part) : part));
}

/** The same, with what it has in backticks set as code. */
export function prose(h: Build, text: string): Child[] {
  return text.split(/`([^`]+)`/).flatMap((part, index) => (index % 2 === 1 ? h("code", {}, part) : unbroken(h, part)));
}
