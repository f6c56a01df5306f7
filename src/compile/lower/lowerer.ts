import { type Argument, argumentSite } from "../../formula/evaluate/call.js";
import type { Context } from "../../formula/evaluate/context.js";
import { isReferenceOperator } from "../../formula/evaluate/reference-operators.js";
import { Lambda, Reference, type Site, type Value } from "../../formula/evaluate/value.js";
import { Walker } from "../../formula/evaluate/walker.js";
import { CATEGORIES } from "../../formula/functions/categories.js";
import type { Declaration } from "../../formula/functions/declare.js";
import { findFunction } from "../../formula/functions/index.js";
import { broadcast, Grid } from "../../formula/values/grid.js";
import { isOwnCell, placeRange } from "../../formula/syntax/expression.js";
import type {
  BinaryNode,
  CallNode,
  Expression,
  UnaryNode,
  ValueOperator,
} from "../../formula/syntax/expression.js";
import { Unsupported } from "../../formula/unsupported.js";
import { VALUE } from "../../formula/values/scalar.js";
import { FUNCTIONS } from "../../ir/operators/index.js";
import type { Book } from "../dependencies/book.js";
import type { Algebra } from "./algebra.js";
import { ARRAYS } from "./array-rules.js";
import type { Call, Tools } from "./rule-tools.js";
import { CallMemo, isLargeRange } from "./call-memo.js";
import { CARRIERS, LOOKING } from "./carriers.js";
import { CHOICES } from "./choices.js";
import { Folds } from "./folds.js";
import type { InterpreterFallback } from "./interpreter-fallback.js";
import { FOLDS, LISTS } from "./list-rules.js";
import { movingIn } from "./moving-parts.js";
import { COUNTS } from "./moving-criteria.js";
import { MovingWindows, summarises } from "./moving-windows.js";
import { lowerOperator } from "./infix.js";
import { numericCall, SCALARS, WRITTEN_OUT } from "./scalars.js";
import { SELECTIONS } from "./selections.js";
import { SORTED_LISTS } from "./sorted-lists.js";
import { isMoving, Moving, type Term, UNLOWERABLE } from "./term.js";
import type { Terms } from "./terms.js";
import { MATCHES, Tables } from "./moving-lookups.js";

/** Rules that find out for themselves what moves, so as to lower no more cells than they must. */
const FIRST_RULES = new Map(Object.entries({ ...CHOICES, ...FOLDS, ...SELECTIONS, ...CARRIERS }));
/** Rules for a call in which something moves. */
const RULES = new Map(
  Object.entries({ ...SCALARS, ...LISTS, ...SORTED_LISTS, ...ARRAYS, ...MATCHES, ...COUNTS }),
);

/** These ask the workbook itself which cells have formulas, or which rows are hidden. */
const LOOKS_PAST_VALUES = new Set(["ISFORMULA", "SUBTOTAL", "AGGREGATE"]);

/** The functions that become operators where they meet a moving value, or that only pass it on. */
export const transparentNames = (): string[] => [
  ...[...FIRST_RULES.keys()].filter((name) => !LOOKING.includes(name)),
  ...RULES.keys(),
  ...FUNCTIONS.keys(),
  ...Object.keys(WRITTEN_OUT),
];

/** A function that has an older name too goes by its newer one. */
const NAMES = new Map(
  Object.values(CATEGORIES)
    .flatMap((functions) => Object.entries(functions))
    .map(([name, declaration]) => [declaration, name] as const)
    .reverse(),
);

/** The general evaluator's walk, with operators and calls that make nodes wherever they meet a moving term. */
export class Lowerer extends Walker {
  /** What the formula in hand has passed to `leaveToEvaluator`. */
  exceptions: Term[] = [];
  private readonly tools: Tools;
  private readonly memo: CallMemo;
  private readonly windows: MovingWindows;

  constructor(
    private readonly book: Book,
    private readonly terms: Terms,
    private readonly algebra: Algebra,
    private readonly fallback: InterpreterFallback,
  ) {
    super(book.workbook, terms);
    this.memo = new CallMemo(book, terms);
    this.windows = new MovingWindows(algebra, terms);
    this.tools = {
      algebra,
      terms,
      folds: new Folds(algebra, terms),
      tables: new Tables(),
      reader: this.reader,
      plainly: ({ declaration, args, site }) => super.call(declaration, args, site),
      leaveToEvaluator: (condition) => this.exceptions.push(condition),
      holdsMoving: (argument) => movingIn(argument, terms).length > 0,
      contextAt: (site) => this.contextAt(site),
    };
  }

  /** Most formulas are operators on single cells, which need none of the walk's references and grids. */
  override walk(node: Expression, site: Site): Value {
    const window = node.kind === "call" ? this.movingWindow(node, site) : undefined;
    if (window !== undefined) return window;
    if (node.kind !== "binary" || !isShortArithmetic(node)) return super.walk(node, site);
    const left = this.termOf(node.left, site);
    const right = this.termOf(node.right, site);
    if (left instanceof Grid || right instanceof Grid) return this.binary(node.operator, left, right, site);
    return lowerOperator(node.operator as ValueOperator, left, right, this.algebra);
  }

  /** A moving reference is no value, so it is lowered together with the function that reads it. */
  private movingWindow({ name, args }: CallNode, site: Site): Term | undefined {
    const [offset] = args;
    if (args.length !== 1 || offset.kind !== "call" || offset.name !== "OFFSET" || site.locals)
      return undefined;
    const summary = findFunction(name);
    if (!summary || !summarises(summary) || !findFunction("OFFSET")!.accepts(offset.args.length))
      return undefined;
    const values = offset.args.map((argument, at) => {
      if (argument.kind === "omitted") return undefined;
      const value = this.walk(argument, site);
      return at > 0 && value instanceof Reference && value.isOneCell ? this.operand(value, site) : value;
    });
    return this.windows.lower(name, summary, values);
  }

  private termOf(node: Expression, site: Site): Term | Grid {
    if (node.kind !== "range" || !isOwnCell(node)) return this.operand(this.walk(node, site), site);
    const { sheet, top, left } = placeRange(node, site.home, site.home.sheet);
    return this.terms.value(sheet, top, left);
  }

  override unary(operator: UnaryNode["operator"], operand: Value, site: Site): Value {
    if (operator === "#" && operand instanceof Moving) throw UNLOWERABLE;
    return super.unary(operator, operand, site);
  }

  override binary(operator: BinaryNode["operator"], left: Value, right: Value, site: Site): Value {
    if (isReferenceOperator(operator)) {
      if (left instanceof Moving || right instanceof Moving) throw UNLOWERABLE;
      return super.binary(operator, left, right, site);
    }
    const { algebra, reader } = this;
    const a = this.operand(left, site);
    const b = this.operand(right, site);
    if (!(a instanceof Grid || b instanceof Grid)) return lowerOperator(operator, a, b, algebra);
    const [first, second] = [reader.grid(a), reader.grid(b)];
    return broadcast([first, second], (row, column) =>
      lowerOperator(operator, first.stretchedAt(row, column), second.stretchedAt(row, column), algebra),
    );
  }

  override call(declaration: Declaration, given: readonly Argument[], site: Site): Value {
    const name = NAMES.get(declaration)!;
    if (declaration.traits.volatile) throw new Unsupported(`the function ${name}`);
    if (LOOKS_PAST_VALUES.has(name)) this.terms.markUnrepeatable();
    let hasArray = false;
    const args = given.map((argument, position) => {
      const parameter = declaration.parameterAt(position);
      if (!parameter.isScalar || argument === undefined) return argument;
      if (declaration.traits.strict && argument instanceof Reference && !argument.isOneCell) return VALUE;
      const operand = this.operand(argument as Value, argumentSite(parameter, site));
      hasArray ||= operand instanceof Grid;
      return operand;
    });
    const call = { name, declaration, args, site };
    return hasArray && !declaration.traits.givesReferences ? this.callForEach(call) : this.callOnce(call);
  }

  /** What a value holds, for an operator or for a parameter that takes one value. */
  operand(value: Value, site: Site): Term | Grid {
    if (site.arrays && value instanceof Reference && value.areas.length === 1)
      this.terms.settle(value.areas[0]);
    return this.reader.operand(value, site);
  }

  private callForEach(call: Call): Grid {
    const { declaration, args, site } = call;
    const grids = args.map((argument, position) => {
      const { type, isScalar } = declaration.parameterAt(position);
      if (type !== "branch") return isScalar && argument instanceof Grid ? argument : null;
      const value = typeof argument === "function" ? argument() : argument === undefined ? 0 : argument;
      return this.reader.grid(this.operand(value, { ...site, arrays: true }));
    });
    return broadcast(
      grids.filter((grid) => grid !== null),
      (row, column) => {
        const here = args.map((argument, at) => (grids[at] ? grids[at].stretchedAt(row, column) : argument));
        const result = this.callOnce({ name: call.name, declaration, args: here, site });
        return this.algebra.withoutBlank(
          result instanceof Moving ? result : this.reader.grid(result).at(0, 0),
        );
      },
    );
  }

  private callOnce(call: Call): Value {
    const mayHaveExceptions = call.name === "INDEX" && call.args.some(isMoving);
    return call.args.some(isLargeRange) && !mayHaveExceptions
      ? this.memo.resultOf(call, this.lowerCall)
      : this.lowerCall(call);
  }

  private readonly lowerCall = (call: Call): Value => {
    const { tools } = this;
    const { name, args } = call;
    let moves = false;
    for (let position = 0; position < args.length; position++) {
      if (!(args[position] instanceof Moving)) continue;
      // A moving choice between cells has become a value, so what wants the cell itself needs the formula whole.
      if (wantsPlace(call, position)) throw UNLOWERABLE;
      moves = true;
    }
    const first = FIRST_RULES.get(name)?.(call, tools);
    if (first !== undefined) return first;
    for (const argument of args) {
      if (argument instanceof Lambda) throw UNLOWERABLE;
      if (!(argument instanceof Moving) && tools.holdsMoving(argument)) moves = true;
    }
    if (!moves) return tools.plainly(call);
    return RULES.get(name)?.(call, tools) ?? numericCall(call, tools) ?? this.fallback.call(call);
  };

  private contextAt(site: Site): Context {
    const { references, reader } = this;
    const { calendar } = this.algebra;
    return {
      site,
      workbook: this.book.workbook,
      calendar,
      references,
      reader,
      evaluate: (tree) => this.walk(tree, site),
    };
  }
}

/** A long chain of operators is left to the walk, which doesn't recurse down it. */
function isShortArithmetic(node: BinaryNode): boolean {
  let length = 0;
  for (let link: Expression = node; link.kind === "binary" && length < 16; link = link.left) length++;
  return length < 16 && !isReferenceOperator(node.operator);
}

function wantsPlace({ name, declaration }: Call, position: number): boolean {
  const { type } = declaration.parameterAt(position);
  return type === "area" || type === "reference" || name === "ISREF" || name === "SHEET";
}
