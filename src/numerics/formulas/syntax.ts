// Text to a tree. jsep parses JavaScript's expressions; the hooks here narrow that to arithmetic, make `^` a power that
// binds tighter than a sign, and keep the place of each name.
import jsep from "jsep";
import { formatCount, quoted } from "../../wording.js";

const MOST_CHARACTERS = 10_000;
const MOST_DEPTH = 200;

export interface Name {
  readonly type: "Name";
  readonly name: string;
  readonly index: number;
}

export type Syntax =
  | Name
  | { readonly type: "Literal"; readonly value: number }
  | { readonly type: "UnaryExpression"; readonly operator: string; readonly argument: Syntax }
  | { readonly type: "BinaryExpression"; readonly operator: string; readonly left: Syntax; readonly right: Syntax }
  | { readonly type: "CallExpression"; readonly callee: Name; readonly arguments: readonly Syntax[] };

/** A mistake in a formula. The message is a sentence, and `index` the place of the character, from 0. */
export class FormulaError extends Error {
  constructor(
    message: string,
    readonly index: number,
  ) {
    super(message);
  }
}

const TOKEN = /`[^`]+`|[A-Za-z_]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\*\*|[^ \t\r\n]/gu;
const OPERAND = /^(?:`.|\.\d|\w)/su;
const NAME = /`([^`]+)`|[A-Za-z_]\w*/y;
const NO_OPERAND = "A number, a name or an opening bracket must come here.";
const NO_OPERATOR = "An operator must come here. Write a product with *.";

const endsOperand = (token: string) => OPERAND.test(token) || token === ")";

function strayCharacter(token: string): string {
  if (token === "**") return "Write a power with ^.";
  if (token === "`") return "This backtick must be followed by a column's name and another backtick.";
  return `${quoted(token)} cannot be used. Use + - * / ^, and put a name with other characters between backticks.`;
}

/** Refuses what jsep would let pass: other operators, members, lists, and operands side by side. */
function checkTokens(text: string): void {
  const open: { index: number; isCall: boolean }[] = [];
  let last = "";
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const isOperand = OPERAND.test(token);
    const isCall = token === "(" && /^[A-Za-z_]/.test(last);
    if (!isOperand && !/^[-+*/^(),]$/.test(token)) throw new FormulaError(strayCharacter(token), index);
    if ((isOperand || token === "(") && !isCall && endsOperand(last)) throw new FormulaError(NO_OPERATOR, index);
    if (token === "(") open.push({ index, isCall });
    if (token === "," && !open.at(-1)?.isCall)
      throw new FormulaError("A comma can only separate a function's arguments. The decimal mark is a point.", index);
    if (/^[*/^),]$/.test(token) && !endsOperand(last)) throw new FormulaError(NO_OPERAND, index);
    if (token === ")" && !open.pop()) throw new FormulaError("This bracket was never opened.", index);
    last = token;
  }
  if (open.length > 0) throw new FormulaError("This bracket is never closed.", open[open.length - 1].index);
  if (!endsOperand(last)) throw new FormulaError(NO_OPERAND, text.length);
}

/** How many operands the parser is inside of. It recurses once for each, so the limit also guards the stack. */
let depth = 0;

jsep.hooks.add("gobble-token", function (env) {
  const { index } = this;
  if (depth++ > MOST_DEPTH) throw new FormulaError(`It is nested more than ${MOST_DEPTH} deep. Simplify it.`, index);
  NAME.lastIndex = index;
  const match = NAME.exec(this.expr);
  if (match) {
    this.index = NAME.lastIndex;
    env.node = this.gobbleTokenProperty({ type: "Name", name: match[1] ?? match[0], index });
  } else if (/[\d.]/.test(this.char)) {
    env.node = this.gobbleNumericLiteral();
    if (env.node?.value === Infinity) throw new FormulaError("This number is too large.", index);
  }
});

jsep.hooks.add("after-token", function (env) {
  this.gobbleSpaces();
  // There is no node at a closing bracket, where jsep looks for one more operand.
  if (env.node && this.char === "^") {
    this.index++;
    env.node = { type: "BinaryExpression", operator: "^", left: env.node, right: this.gobbleToken() };
  }
  depth--;
});

/** Throws a `FormulaError`. */
export function parseSyntax(text: string): Syntax {
  if (text.length > MOST_CHARACTERS)
    throw new FormulaError(
      `It is longer than ${formatCount(MOST_CHARACTERS)} characters. Shorten it.`,
      MOST_CHARACTERS,
    );
  checkTokens(text);
  depth = 0;
  return jsep(text) as unknown as Syntax;
}
