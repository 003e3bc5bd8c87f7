// Pick one or several of many names. Only the first matches of a filter are drawn, so 50,000 columns cost no more than 50.
import { formatCount } from "../../src/wording.js";
import { fill } from "../elements.js";
import { h } from "./field.js";
import { button, checkbox, type Choice, dropdown, textField } from "./toolkit.js";

const MOST_DRAWN = 100;
const FILTER_CHECKLIST_FROM = 13;

function matching(choices: readonly Choice[], filter: string): Choice[] {
  const wanted = filter.trim().toLowerCase();
  const matches = choices.filter(({ value }) => value.toLowerCase().includes(wanted));
  // Or "x1" could not be reached among a thousand names that contain it.
  const isExact = ({ value }: Choice) => value.toLowerCase() === wanted;
  return [...matches.filter(isExact), ...matches.filter((choice) => !isExact(choice))];
}

/** Offers `blank` as the way to choose none. */
export function pickOne(
  label: string,
  choices: readonly Choice[],
  chosen: string | undefined,
  blank: string | undefined,
  onChange: (name: string | undefined) => void,
): HTMLElement {
  const list = h("div", { class: "one-name" });
  const draw = (filter: string) => {
    const drawn = matching(choices, filter).slice(0, MOST_DRAWN);
    if (chosen !== undefined && !drawn.some(({ value }) => value === chosen)) {
      drawn.unshift(choices.find(({ value }) => value === chosen) ?? { value: chosen, label: chosen });
    }
    if (blank !== undefined || chosen === undefined) drawn.unshift({ value: "", label: blank ?? "Choose…" });
    fill(
      list,
      dropdown(label, drawn, chosen ?? "", (name) => onChange((chosen = name || undefined))),
    );
  };
  draw("");
  if (choices.length <= MOST_DRAWN) return list;
  const placeholder = `Filter ${formatCount(choices.length)} names`;
  return h("div", { class: "stack" }, textField(`Filter ${label}`, "", draw, { placeholder }), list);
}

/** Reports the chosen names in the order in which they were ticked. */
export function pickSeveral(
  label: string,
  choices: readonly Choice[],
  initial: readonly string[],
  onChange: (names: string[]) => void,
): HTMLElement {
  const chosen = new Set(initial);
  const list = h("div", { class: "checklist" });
  const count = h("span", { class: "help" });
  let matches = [...choices];

  const showCount = () => {
    const cut = matches.length > MOST_DRAWN ? `; filter to see more than these ${MOST_DRAWN}` : "";
    count.textContent = `${formatCount(chosen.size)} of ${formatCount(choices.length)} chosen${cut}`;
  };
  const set = (names: readonly Choice[], checked: boolean) => {
    for (const { value } of names) chosen[checked ? "add" : "delete"](value);
    showCount();
    onChange([...chosen]);
  };
  const draw = () => {
    const drawn = matches.slice(0, MOST_DRAWN);
    const boxes = drawn.map((choice) => checkbox(choice.label, chosen.has(choice.value), (on) => set([choice], on)));
    fill(list, ...boxes, boxes.length === 0 && h("span", { class: "help" }, "Nothing to choose from."));
    showCount();
  };
  // In a long list, what is chosen comes first, or it could be out of sight.
  if (choices.length > MOST_DRAWN) matches.sort((a, b) => Number(chosen.has(b.value)) - Number(chosen.has(a.value)));
  const ordered = matches;
  draw();
  if (choices.length < FILTER_CHECKLIST_FROM) return list;

  const filter = (text: string) => {
    matches = matching(ordered, text);
    draw();
  };
  const setMatches = (checked: boolean) => () => {
    set(matches, checked);
    draw();
  };
  const tools = h(
    "div",
    { class: "row" },
    textField(`Filter ${label}`, "", filter, { placeholder: "Filter" }),
    button("All", setMatches(true), { label: `All that match in ${label}` }),
    button("None", setMatches(false), { label: `None of those that match in ${label}` }),
  );
  return h("div", { class: "stack" }, tools, list, count);
}
