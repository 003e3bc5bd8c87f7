import { askTheSame } from "../src/panel/form.js";
import { outcomeText, questionOf } from "../src/panel/question.js";
import type { Answer, ListedAnswer } from "../src/panel/state.js";

const MOST_ANSWERS = 30;

/** The same request with the same outcome: there is no reason to list it twice. */
const repeats = (next: Answer, earlier: Answer) =>
  next.test.id === earlier.test.id &&
  askTheSame(next.test, next.tableCount, next.form, earlier.form) &&
  JSON.stringify(next.finding) === JSON.stringify(earlier.finding);

/** The results of one file, newest first. They outlast the panel, but not the window. */
export class History {
  private answers: readonly Answer[] = [];

  find(id: string): Answer | undefined {
    return this.answers.find((answer) => answer.id === id);
  }

  /** Returns it as it is kept: a repeated answer takes the earlier one's id, which a screen's rows lead back to. */
  add(answer: Answer): Answer {
    const twin = this.answers.find((earlier) => earlier.id === answer.id || repeats(answer, earlier));
    const kept = { ...answer, id: twin?.id ?? answer.id };
    const others = this.answers.filter((earlier) => earlier !== twin);
    // However many of its rows are opened, a screen stays.
    this.answers = [kept, ...others.filter(({ id }, place) => place < MOST_ANSWERS - 1 || id === kept.row?.screen)];
    return kept;
  }

  /** Marks one answer, or all. */
  mark(dataChanged: boolean, id?: string): void {
    this.answers = this.answers.map((answer) =>
      (id ?? answer.id) === answer.id ? { ...answer, dataChanged } : answer,
    );
  }

  list(files: readonly string[]): ListedAnswer[] {
    return this.answers.map((answer) => ({
      id: answer.id,
      dataChanged: answer.dataChanged,
      question: questionOf(answer, files, answer.finding),
      outcome:
        outcomeText(answer.test.title, answer.finding) + (answer.row ? " · one row of a screen, not adjusted" : ""),
    }));
  }
}
