// All that the panel needs of a view library: parts of the page that are drawn again when what they show has changed.
import { type Child, fill } from "../elements.js";

export interface View<State> {
  readonly element: HTMLElement;
  update(state: State): void;
}

/** Calls `act` at first, and then whenever one of the `parts` of the state is another. */
export function watching<State>(parts: (state: State) => readonly unknown[], act: (state: State) => void) {
  let last: readonly unknown[] | undefined;
  return (state: State): void => {
    const now = parts(state);
    if (last?.every((part, place) => part === now[place])) return;
    last = now;
    act(state);
  };
}

/** Fills `element` with what `draw` makes of the state. What is left alone keeps its focus, folds and scrolling. */
export function region<State>(
  element: HTMLElement,
  parts: (state: State) => readonly unknown[],
  draw: (state: State) => readonly Child[],
): View<State> {
  return { element, update: watching(parts, (state) => fill(element, ...draw(state))) };
}

/** One view made of several, which `element` holds. */
export function composed<State>(
  element: HTMLElement,
  ...parts: (View<State> | ((state: State) => void))[]
): View<State> {
  return {
    element,
    update: (state) => parts.forEach((part) => (typeof part === "function" ? part(state) : part.update(state))),
  };
}
