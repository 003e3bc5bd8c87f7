// The panel's page for one test on some files: the form on top, and the answer under it.
import { originText, type TestDescription } from "../../src/contract/description.js";
import { besideMatrix } from "../../src/contract/distances.js";
import { askTheSame, type Form } from "../../src/panel/form.js";
import type { HostMessage, PanelMessage, Status } from "../../src/panel/messages.js";
import type { TableSummary } from "../../src/table/types.js";
import { counted, whereText } from "../../src/wording.js";
import { fill } from "../elements.js";
import { h } from "../form/field.js";
import type { FormAccess, FormPart } from "../form/form-access.js";
import { labelFields, type LabelFields } from "../form/label-fields.js";
import { optionFields } from "../form/option-fields.js";
import { readingFields, type ReadingFields } from "../form/reading-fields.js";
import { RoleFields } from "../form/role-fields.js";
import { sideTableFields } from "../form/side-table-fields.js";
import { stepFields, type StepFields } from "../form/step-fields.js";
import { button } from "../form/toolkit.js";
import { StatusView } from "./status-view.js";
import { tool } from "./tools.js";

export class AnalysisView implements FormAccess {
  /** Adjacency matrices come as one table for all their files. */
  private tableCount?: number;
  readonly element: HTMLElement;
  private readonly subject = h("p", { class: "subject" });
  private readonly filter = h("div", { class: "row filter" });
  private readonly rolesPlace = h("div");
  private readonly parts: readonly FormPart[];
  private readonly labels: LabelFields;
  private readonly steps: StepFields;
  private readonly reading: ReadingFields;
  private readonly statusView: StatusView;
  private tables?: readonly TableSummary[];
  private status: Status = { kind: "idle" };

  constructor(
    private readonly test: TestDescription,
    private readonly files: readonly string[],
    public form: Form,
    study: HTMLElement,
    private readonly post: (message: PanelMessage) => void,
  ) {
    const pickSideTable = (name: string) => post({ type: "pickSideTable", name });
    this.labels = labelFields(test, this);
    this.parts = [this.labels, sideTableFields(test.input.tables, this, pickSideTable), optionFields(test, this)];
    this.steps = stepFields(this, post);
    this.reading = readingFields(this);
    this.statusView = new StatusView(test, this, study, post);
    const changeTest = tool("changeTest", post);
    this.element = h(
      "main",
      {},
      h(
        "header",
        {},
        h("div", { class: "row title" }, h("h1", {}, test.title), changeTest),
        this.subject,
        this.filter,
        h("p", { class: "help" }, test.summary),
        test.plugin && h("p", { class: "help origin" }, `From ${originText(test.plugin)}.`),
      ),
      h(
        "section",
        { class: "form", "aria-label": "Set-up" },
        this.steps.offers,
        this.rolesPlace,
        ...this.parts.map(({ element }) => element),
        this.steps.element,
        this.reading.element,
      ),
      this.statusView.element,
    );
    this.showSubject();
    this.refresh();
  }

  readonly change = (values: Partial<Form>): void => {
    const hadMatrix = this.hasMatrix();
    this.form = { ...this.form, ...values };
    if (this.hasMatrix() !== hadMatrix) this.drawRoles();
    this.post({ type: "edited", form: this.form });
    this.refresh();
  };

  readonly run = (): void => this.post({ type: "run" });

  receive(message: Extract<HostMessage, { type: "inspected" | "sideTablesChanged" | "status" }>): void {
    switch (message.type) {
      case "inspected": {
        const { tables, prepared, choices } = message;
        // Sent back, in case an edit crossed this message and left the host with other roles than those on show.
        this.change(choices);
        this.tables = tables;
        this.drawRoles();
        this.labels.show(tables);
        this.steps.show(message);
        this.reading.show(prepared?.read ?? tables);
        return this.showSubject(prepared?.read ?? tables);
      }
      case "sideTablesChanged":
        return this.change({ tables: message.tables });
      case "status":
        this.status = message.status;
        this.statusView.show(message.status);
        return this.statusView.markStale(this.whyStale());
    }
  }

  dispose(): void {
    this.statusView.dispose();
  }

  private hasMatrix(): boolean {
    return besideMatrix(this.test, this.form.tables) !== this.test;
  }

  private drawRoles(): void {
    const { roles, alternative, align, tables: picked } = this.form;
    const test = besideMatrix(this.test, picked);
    fill(
      this.rolesPlace,
      this.tables && new RoleFields(test, this.tables, { roles, alternative, align }, this.change).element,
    );
  }

  private refresh(): void {
    const { where } = this.form;
    const lift = () => this.change({ where: undefined });
    fill(this.filter, where && `Only the rows where ${whereText(where)}.`, where && button("Use all rows", lift));
    for (const part of [...this.parts, this.steps]) part.refresh(this.form);
    this.statusView.markStale(this.whyStale());
  }

  private whyStale(): string | undefined {
    const { status } = this;
    if (status.kind !== "done") return "This is the result of the run before.";
    if (status.dataChanged) return "The data has changed since this result. Run again.";
    if (askTheSame(this.test, this.tableCount ?? this.files.length, status.form, this.form)) return undefined;
    return "The form has changed since this result. Run again.";
  }

  private showSubject(tables?: readonly TableSummary[]): void {
    this.tableCount = tables?.length;
    const isOneEach = tables?.length === this.files.length;
    const files = this.files.map((name, index) =>
      isOneEach ? `${name} (${counted(tables[index].rows, "row")})` : name,
    );
    this.subject.textContent = files.join(" against ");
  }
}
