// The only importer of the toolkit, which is no longer maintained: to swap it, rewrite this file alone.
import {
  provideVSCodeDesignSystem,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
  type Checkbox,
  type Dropdown,
  type TextField,
} from "@vscode/webview-ui-toolkit";

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

export interface Choice {
  readonly value: string;
  readonly label: string;
}

export function button(text: string, onClick: () => void, { primary = false, label = text } = {}): HTMLElement {
  const control = create("vscode-button", text);
  control.setAttribute("appearance", primary ? "primary" : "secondary");
  control.setAttribute("aria-label", label);
  control.addEventListener("click", onClick);
  return control;
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const control = create("vscode-checkbox", label) as Checkbox;
  control.title = label;
  control.toggleAttribute("checked", checked);
  let current = checked;
  control.addEventListener("change", () => {
    // The toolkit also fires when it sets itself up.
    if (control.checked !== current) onChange((current = control.checked));
  });
  return control;
}

/** `value` must be among the choices. */
export function dropdown(
  label: string,
  choices: readonly Choice[],
  value: string,
  onChange: (value: string) => void,
): HTMLElement {
  const control = create("vscode-dropdown") as Dropdown;
  control.setAttribute("aria-label", label);
  // Options are told by their place, as the toolkit mistakes an empty value for none.
  choices.forEach((choice, place) => {
    const option = create("vscode-option", choice.label);
    option.setAttribute("value", String(place));
    option.toggleAttribute("selected", choice.value === value);
    control.append(option);
  });
  let current = value;
  const report = () => {
    const chosen = choices[control.selectedIndex]?.value;
    if (chosen !== undefined && chosen !== current) onChange((current = chosen));
  };
  control.addEventListener("change", report);
  // Leaving an open list with Tab keeps the highlighted option on show, but fires no change.
  control.addEventListener("keydown", (event) => event.key === "Tab" && report());
  control.addEventListener("focusout", report);
  return control;
}

export interface TextFieldOptions {
  readonly placeholder?: string;
  /** `commit` waits for Enter or for the focus to leave: for a value whose every change starts a job. */
  readonly reportOn?: "input" | "commit";
  readonly onEnter?: () => void;
}

export function textField(
  label: string,
  value: string,
  onChange: (text: string) => void,
  options: TextFieldOptions = {},
): HTMLElement {
  // The text names the inner input for a screen reader. The form draws its own labels, so the style sheet hides this.
  const control = create("vscode-text-field", label) as TextField;
  control.setAttribute("value", value);
  if (options.placeholder) control.setAttribute("placeholder", options.placeholder);
  let current = value;
  const report = () => {
    if (control.value !== current) onChange((current = control.value));
  };
  control.addEventListener(options.reportOn === "commit" ? "focusout" : "input", report);
  control.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    report();
    if (!event.ctrlKey && !event.metaKey) options.onEnter?.();
  });
  return control;
}

function create(tag: string, text = ""): HTMLElement {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}
