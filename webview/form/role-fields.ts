import type { TestDescription } from "../../src/contract/description.js";
import { namesIn } from "../../src/input/roles.js";
import type { InputSpec, RoleSpec, RoleValue } from "../../src/input/types.js";
import { joinList } from "../../src/lists.js";
import { listItems } from "../../src/panel/form.js";
import {
  activeRoles,
  alignedOnceNeeded,
  alternativesOf,
  blocksIn,
  type RoleChoice,
  sharedColumns,
} from "../../src/panel/roles.js";
import type { ColumnSummary, TableSummary } from "../../src/table/types.js";
import { counted, formatCount } from "../../src/wording.js";
import { fill } from "../elements.js";
import { designFold, type DesignFold } from "./design-fold.js";
import { field, h } from "./field.js";
import { pickOne, pickSeveral } from "./name-pickers.js";
import { button, type Choice, dropdown, textField } from "./toolkit.js";

const ORDINALS = ["First", "Second", "Third", "Fourth"];

/** The fields that say which columns play which part. */
export class RoleFields {
  readonly element: HTMLElement;
  private readonly input: InputSpec;
  readonly design: DesignFold;
  private readonly columns: readonly ColumnSummary[];
  private readonly fields = new Map<RoleSpec, HTMLElement>();

  constructor(
    test: TestDescription,
    private readonly tables: readonly TableSummary[],
    private choice: RoleChoice,
    private readonly onChange: (choice: RoleChoice) => void,
  ) {
    const input = (this.input = test.input);
    this.columns = sharedColumns(tables);
    this.design = designFold(test, (align) => this.update({ ...this.choice, align }));
    const alternatives = alternativesOf(input).map((value) => ({ value, label: value }));
    const roles = h("div", { class: "contents" });
    const drawRoles = () => {
      this.fields.clear();
      for (const role of this.activeRoles()) {
        this.fields.set(role, h("div", { class: "contents" }, ...this.fieldsOf(role)));
      }
      const placed = (ofDesign: boolean) =>
        [...this.fields].flatMap(([{ design = false }, place]) => (design === ofDesign ? place : []));
      fill(roles, ...placed(false));
      this.design.hold(placed(true), this.choice);
    };
    const pickAlternative = (alternative: string) => {
      this.update({ ...this.choice, alternative });
      drawRoles();
    };
    drawRoles();
    const about = { key: "alternative", label: "Input" };
    const chooser =
      alternatives.length > 1 &&
      field(about, dropdown("Input", alternatives, choice.alternative ?? "", pickAlternative));
    this.element = h("div", { class: "fields roles" }, chooser, roles);
  }

  private activeRoles(): RoleSpec[] {
    return activeRoles(this.input, this.choice.alternative, this.tables.length);
  }

  private update(choice: RoleChoice): void {
    this.choice = alignedOnceNeeded(this.choice, choice);
    this.design.refresh(this.choice);
    this.onChange(this.choice);
  }

  private set(name: string, value: RoleValue | undefined): void {
    this.update({ ...this.choice, roles: { ...this.choice.roles, [name]: value } });
  }

  private redraw(which: (role: RoleSpec) => boolean): void {
    for (const [role, place] of this.fields) if (which(role)) fill(place, ...this.fieldsOf(role));
  }

  private fieldsOf(role: RoleSpec): HTMLElement[] {
    const { name, label, help } = role;
    const about = { key: `role:${name}`, label, help };
    const chosen = namesIn(this.choice.roles[name]);
    switch (role.takes) {
      case "column": {
        const blank = role.required ? undefined : "None";
        return [
          field(
            about,
            pickOne(label, this.choicesFor(role), chosen[0], blank, (column) => this.setColumn(role, column)),
          ),
        ];
      }
      case "columns":
        if (role.count?.max === 2) return [field(about, ...this.pairControls(role))];
        return [
          field(
            { ...about, wide: true },
            pickSeveral(label, this.choicesFor(role), chosen, (names) => this.setColumns(role, names)),
          ),
        ];
      case "levels":
        return this.choice.roles.group === undefined ? [] : [field(about, this.levelControls(role))];
      case "blocks":
        return [field({ ...about, wide: true }, ...this.blockControls(role))];
    }
  }

  /** Two columns whose order matters, such as the sides of a match. */
  private pairControls(role: RoleSpec): HTMLElement[] {
    const pair: (string | undefined)[] = namesIn(this.choice.roles[role.name]);
    return [0, 1].map((side) =>
      pickOne(`${role.label}: ${ORDINALS[side].toLowerCase()}`, this.choicesFor(role), pair[side], "None", (column) => {
        pair[side] = column;
        this.set(
          role.name,
          pair.filter((name) => name !== undefined),
        );
      }),
    );
  }

  /** A column with a part of its own, such as naming the groups, is no longer a variable. */
  private setColumn({ name }: RoleSpec, column: string | undefined): void {
    const roles = { ...this.choice.roles, [name]: column };
    const others = (names: string[]) => names.filter((other) => other !== column);
    for (const role of this.activeRoles()) {
      const value = roles[role.name];
      if (role.takes === "columns" && value && !role.count) roles[role.name] = others(namesIn(value));
      if (role.takes === "blocks" && value) roles[role.name] = blocksIn(value).map(others);
      if (role.design && role.name !== name && name !== "network" && value === column) roles[role.name] = undefined;
      if (role.takes === "levels" && name === "group") {
        roles[role.name] = this.levelsOf(column)
          ?.slice(0, role.count?.max)
          .map(({ value }) => value);
      }
    }
    this.update({ ...this.choice, roles });
    this.redraw((role) => role.takes !== "column" || (role.design === true && role.name !== name));
  }

  /** A column that is allowed for is no longer a variable, and the other way round. */
  private setColumns(role: RoleSpec, names: readonly string[]): void {
    const roles: Record<string, RoleValue | undefined> = { ...this.choice.roles, [role.name]: this.inFileOrder(names) };
    const others = (listed: string[]) => listed.filter((other) => !names.includes(other));
    const rivals = this.activeRoles().filter(
      (other) => other !== role && (other.takes === "columns" || other.takes === "blocks") && roles[other.name],
    );
    for (const { name, takes } of rivals)
      roles[name] = takes === "blocks" ? blocksIn(roles[name]).map(others) : others(namesIn(roles[name]));
    this.update({ ...this.choice, roles });
    this.redraw((other) => rivals.includes(other));
  }

  private choicesFor({ takes, as }: RoleSpec): Choice[] {
    const single = this.activeRoles().filter((role) => role.takes === "column");
    const taken = new Set(takes === "column" ? [] : single.flatMap(({ name }) => namesIn(this.choice.roles[name])));
    const remark = ({ type, levels }: ColumnSummary) => {
      if (as === "numbers") return type === "number" ? "" : ` (${type})`;
      return levels ? ` (${counted(levels.length, "label")})` : "";
    };
    return this.columns
      .filter(({ name }) => !taken.has(name))
      .map((column) => ({ value: column.name, label: column.name + remark(column) }));
  }

  /** So that the order of ticking does not change the result's bytes. */
  private inFileOrder(names: readonly string[]): string[] {
    const chosen = new Set(names);
    const known = this.columns.map(({ name }) => name).filter((name) => chosen.delete(name));
    return [...known, ...chosen];
  }

  private levelsOf(column: string | undefined): Choice[] | undefined {
    const levels = this.columns.find(({ name }) => name === column)?.levels;
    return levels?.map(({ name, rows }) => ({ value: name, label: `${name} (${formatCount(rows)})` }));
  }

  private levelControls({ name, label, count }: RoleSpec): HTMLElement {
    const levels = this.levelsOf(this.choice.roles.group);
    const given = this.choice.roles[name];
    if (!levels) {
      const setTyped = (text: string) => this.set(name, text.trim() ? listItems(text) : undefined);
      return textField(label, joinList(namesIn(given)), setTyped, { placeholder: "Labels, separated by commas" });
    }
    if (count?.max === undefined || count.max !== count.min || count.max > ORDINALS.length) {
      const chosen = given === undefined ? levels.map(({ value }) => value) : namesIn(given);
      return pickSeveral(label, levels, chosen, (names) => this.set(name, names));
    }
    // A fixed number of groups: their order matters, so each has a list of its own.
    const preset =
      given === undefined && levels.length === count.max ? levels.map(({ value }) => value) : namesIn(given);
    const slots: (string | undefined)[] = Array.from({ length: count.max }, (_, slot) => preset[slot]);
    const slotControl = (slot: number) =>
      pickOne(`${ORDINALS[slot]} group`, levels, slots[slot], undefined, (level) => {
        slots[slot] = level;
        this.set(
          name,
          slots.filter((chosen) => chosen !== undefined),
        );
      });
    return h("div", { class: "row even" }, ...slots.map((_, slot) => slotControl(slot)));
  }

  private blockControls(role: RoleSpec): HTMLElement[] {
    const { min = 1, max = Infinity } = role.count ?? {};
    const blocks = blocksIn(this.choice.roles[role.name], max);
    while (blocks.length < min) blocks.push([]);
    const resize = (resized: string[][]) => {
      this.set(role.name, resized);
      this.redraw((other) => other === role);
      // The button that had the focus is gone.
      this.fields.get(role)?.querySelector<HTMLElement>(".block-tools > *")?.focus();
    };
    const blockControl = (block: string[], index: number) => {
      const label = `Block ${index + 1}`;
      const picker = pickSeveral(label, this.choicesFor(role), block, (names) => {
        blocks[index] = this.inFileOrder(names);
        this.set(role.name, [...blocks]);
      });
      return h(
        "div",
        { class: "block", role: "group", "aria-label": label },
        h("span", { class: "help" }, label),
        picker,
      );
    };
    const tools = [
      ...(blocks.length < max ? [button("Add a block", () => resize([...blocks, []]))] : []),
      ...(blocks.length > min ? [button("Remove the last block", () => resize(blocks.slice(0, -1)))] : []),
    ];
    const toolbar = tools.length > 0 ? [h("div", { class: "row block-tools" }, ...tools)] : [];
    return [h("div", { class: "blocks" }, ...blocks.map(blockControl)), ...toolbar];
  }
}
