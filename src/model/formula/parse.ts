// Our own, because jsep reads -t^2 as (-t)^2, and mathjs takes most of a second to load.

import { EcirError, show } from "../../diagnostics/errors.js";
import { fieldName, phrase } from "../../diagnostics/phrase.js";
import { apply, type Operation, type Program, type Step, UNARY_FUNCTIONS } from "./program.js";

/** Both limits are far above a written formula. They bound the work of a sample and the depth of the stack. */
const MAX_FORMULA_LENGTH = 10_000;
const MAX_NESTING = 100;
const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\*\*|\S|$)/uy;
const NAMES = `t, pi, ${UNARY_FUNCTIONS.join(", ")}, min and max`;

/**
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | atom ["^" signed]
 *     atom    = number | "t" | "pi" | name "(" sum {"," sum} ")" | "(" sum ")"
 *
 * Each rule returns the index of the step that holds its value.
 */
class Parser {
  readonly steps: Step[] = [];
  private token = "";
  private end = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly field: string,
  ) {}

  parse(): void {
    if (this.text.length > MAX_FORMULA_LENGTH) {
      this.fail(`a formula may have at most ${MAX_FORMULA_LENGTH} characters`, MAX_FORMULA_LENGTH + 1);
    }
    this.advance();
    this.sum();
    this.expect("", "an operator");
  }

  private advance(): void {
    TOKEN.lastIndex = this.end;
    this.token = TOKEN.exec(this.text)?.[1] ?? "";
    this.end = TOKEN.lastIndex;
  }

  private take(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private fail(problem: string, position = this.end - this.token.length + 1): never {
    const { field, text } = this;
    throw new EcirError(
      "invalid-formula",
      phrase`${fieldName(field)}: ${problem} (position ${position} of ${show(text)})`,
      {
        field,
        position,
      },
    );
  }

  private unexpected(expected: string): never {
    const hints: Record<string, string> = {
      "**": "; write powers with ^",
      "%": "; write rates as decimals, such as 0.035",
      ",": "; write decimals with a point",
    };
    const hint = Object.hasOwn(hints, this.token) ? hints[this.token] : "";
    return this.fail(`expected ${expected}, got ${this.token ? show(this.token) : "the end"}${hint}`);
  }

  private expect(token: string, expected = `"${token}"`): void {
    if (!this.take(token)) this.unexpected(expected);
  }

  private leaf(kind: "number" | "t", value = Number.NaN): number {
    return this.steps.push({ kind, left: 0, right: 0, value }) - 1;
  }

  private emit(kind: Operation, left: number, right = left): number {
    const { steps } = this;
    if (steps[left].kind !== "number" || steps[right].kind !== "number") {
      return steps.push({ kind, left, right, value: Number.NaN }) - 1;
    }
    // Constant operands are the last steps, so they can be replaced by their result.
    const value = apply(kind, steps[left].value, steps[right].value);
    steps.length = left;
    return this.leaf("number", value);
  }

  private chain(first: Operation, second: Operation, operand: () => number): number {
    let result = operand();
    while (this.token === first || this.token === second) {
      const operation = this.token === first ? first : second;
      this.advance();
      result = this.emit(operation, result, operand());
    }
    return result;
  }

  private sum(): number {
    return this.chain("+", "-", () => this.chain("*", "/", () => this.signed()));
  }

  private signed(): number {
    if (++this.depth > MAX_NESTING) this.fail(`a formula may nest at most ${MAX_NESTING} deep`);
    let result: number;
    if (this.take("-")) result = this.emit("negate", this.signed());
    else if (this.take("+")) result = this.signed();
    else {
      result = this.atom();
      if (this.take("^")) result = this.emit("^", result, this.signed());
    }
    this.depth--;
    return result;
  }

  private atom(): number {
    const { token } = this;
    if (this.take("t")) return this.leaf("t");
    if (this.take("pi")) return this.leaf("number", Math.PI);
    if (this.token === "(") return this.parenthesised();
    if (/^\.?\d/.test(token)) {
      if (!Number.isFinite(Number(token))) this.fail(`the number ${show(token)} is too large`);
      this.advance();
      return this.leaf("number", Number(token));
    }
    if (token === "min" || token === "max") return this.extremum(token);
    const unary = UNARY_FUNCTIONS.find((name) => name === token);
    if (unary) {
      this.advance();
      return this.emit(unary, this.parenthesised());
    }
    if (/^[A-Za-z_]/.test(token)) this.fail(`unknown name ${show(token)}; the names are ${NAMES}`);
    return this.unexpected('a number, t, a function or "("');
  }

  private parenthesised(): number {
    this.expect("(");
    const result = this.sum();
    this.expect(")");
    return result;
  }

  private extremum(name: "min" | "max"): number {
    this.advance();
    this.expect("(");
    let result = this.sum();
    this.expect(",", `"," and a second argument of ${name}`);
    do result = this.emit(name, result, this.sum());
    while (this.take(","));
    this.expect(")");
    return result;
  }
}

export function parseFormula(text: string, field: string): Program {
  const parser = new Parser(text, field);
  parser.parse();
  return parser.steps;
}
