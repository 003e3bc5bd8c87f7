import type { Form } from "../../src/panel/form.js";
import type { Words } from "../../src/panel/words.js";

/** What a part of the form is given. */
export interface FormAccess {
  /** Always the current values. */
  readonly form: Form;
  readonly change: (values: Partial<Form>) => void;
  readonly run: () => void;
  readonly words: Words;
}

export interface FormPart {
  readonly element: HTMLElement;
  /** Called at the start and after every change, to update what depends on other values. */
  refresh(form: Form): void;
}
