import { toLogical } from "../../formula/values/coerce.js";
import type { Argument } from "../../formula/evaluate/call.js";
import { Lambda, Reference, type Value } from "../../formula/evaluate/value.js";
import { Grid } from "../../formula/values/grid.js";
import { ErrorValue, NA, type Scalar, VALUE } from "../../formula/values/scalar.js";
import { Op } from "../../ir/graph.js";
import { WHOLE_PART } from "../../ir/operators/whole-multiples.js";
import type { Algebra } from "./algebra.js";
import type { Rule, Rules, Tools } from "./rule-tools.js";
import { lowerOperator } from "./infix.js";
import {
  type Cases,
  isMoving,
  isNumeric,
  type Kind,
  kindOf,
  Mixed,
  Moving,
  type Term,
  UNLOWERABLE,
} from "./term.js";

type Branch = () => Value;

/** Both sides of a moving choice are lowered, so a LAMBDA that calls itself in one of them would never end. */
const MOST_NESTED_CHOICES = 300;
let nestedChoices = 0;

const branchOf = (argument: Argument): Branch =>
  typeof argument === "function" ? argument : () => (argument === undefined ? 0 : argument);

/** A branch that may or may not be taken. It has to be one value, and to mean the same whether a reference or not. */
function termOf(branch: Branch, { reader }: Tools): Term {
  if (nestedChoices >= MOST_NESTED_CHOICES) throw UNLOWERABLE;
  nestedChoices++;
  try {
    const value = branch();
    if (value instanceof Grid || value instanceof Lambda) throw UNLOWERABLE;
    if (!(value instanceof Reference)) return value;
    const term = value.isOneCell ? (reader.all(value) as Term) : null;
    if (kindOf(term) !== "number") throw UNLOWERABLE;
    return term;
  } finally {
    nestedChoices--;
  }
}

function commonKind(terms: readonly Term[]): Kind {
  const kinds = terms.filter((term) => !(term instanceof ErrorValue)).map(kindOf);
  if (kinds.includes("anyOrBlank")) return "anyOrBlank";
  return kinds.every((kind) => kind === kinds[0]) ? (kinds[0] ?? "number") : "any";
}

/** If or IfError on terms of any kinds. `pick` does the same to exact values. */
function choose(op: Op, terms: readonly Term[], pick: (values: Scalar[]) => Scalar, algebra: Algebra): Term {
  const tests = op === Op.If ? 1 : 0;
  const kind = commonKind(terms.slice(tests));
  if (kind === "number" || kind === "logical") return algebra.choose(op, terms, kind);
  const exact = algebra.exactly(pick, terms, kind);
  // To IfError a text looks like an error.
  if (op === Op.IfError && kindOf(terms[0]) !== "number") return exact;
  const summands = terms.map((term, at) => (at < tests ? term : algebra.summand(term)));
  return new Mixed(
    exact.node,
    kind,
    algebra.choose(op, terms, "number"),
    algebra.choose(op, summands, "number"),
    op === Op.If ? casesOf(terms) : undefined,
  );
}

const MOST_CASES = 40;

function casesOf([test, yes, no]: readonly Term[]): Cases | undefined {
  const countOf = (term: Term) => (term instanceof Mixed && term.cases?.count) || 1;
  const count = countOf(yes) + countOf(no);
  return count <= MOST_CASES ? { test, yes, no, count } : undefined;
}

const pickBranch = ([test, yes, no]: Scalar[]) => (test instanceof ErrorValue ? test : test ? yes : no);

function lowerIf(test: Term, yes: Branch, no: Branch, tools: Tools): Value {
  const { algebra } = tools;
  if (!(test instanceof Moving)) {
    const holds = toLogical(test);
    return holds instanceof ErrorValue ? holds : holds ? yes() : no();
  }
  const logical = isNumeric(test) ? test : algebra.exactly(([value]) => toLogical(value), [test], "logical");
  return choose(Op.If, [logical, termOf(yes, tools), termOf(no, tools)], pickBranch, algebra);
}

/** Takes the first of `count` cases whose test holds. */
export function firstOf(
  count: number,
  caseAt: (at: number) => [Term, Argument],
  otherwise: Branch,
  tools: Tools,
): Value {
  const from = (at: number): Value => {
    if (at === count) return otherwise();
    const [test, branch] = caseAt(at);
    return lowerIf(test, branchOf(branch), () => from(at + 1), tools);
  };
  return from(0);
}

const testAt = (args: readonly Argument[], position: number) => (args[position] ?? null) as Term;

/** Whether a term is a lookup whose one error is #N/A. */
function failsOnlyToFind({ node }: Moving, algebra: Algebra): boolean {
  const { graph } = algebra;
  if (graph.op(node) !== Op.Steps || algebra.canFail(new Moving(graph.operand(node, 0), "number")))
    return false;
  return graph.steps(node).results.every((result) => typeof result === "number" || result === NA);
}

function rescue(isCaught: (value: Scalar) => boolean, catchesAll: boolean): Rule {
  return (call, tools) => {
    const value = testAt(call.args, 0);
    if (!isMoving(value)) return tools.plainly(call);
    if (!tools.algebra.canFail(value)) return value;
    const terms = [value, termOf(branchOf(call.args[1]), tools)];
    const pick = ([first, second]: Scalar[]) => (isCaught(first) ? second : first);
    return catchesAll || failsOnlyToFind(value as Moving, tools.algebra)
      ? choose(Op.IfError, terms, pick, tools.algebra)
      : tools.algebra.exactly(pick, terms, commonKind(terms));
  };
}

/** Functions with branches. Their other arguments come as single terms. */
export const CHOICES: Rules = {
  IF: ({ args }, tools) =>
    lowerIf(testAt(args, 0), branchOf(args[1]), args.length > 2 ? branchOf(args[2]) : () => false, tools),
  IFS: ({ args }, tools) =>
    firstOf(
      args.length / 2,
      (at) => [testAt(args, 2 * at), args[2 * at + 1]],
      () => NA,
      tools,
    ),
  IFERROR: rescue((value) => value instanceof ErrorValue, true),
  IFNA: rescue((value) => value === NA, false),
  CHOOSE: (call, tools) => {
    const { args } = call;
    const { algebra } = tools;
    if (!isMoving(args[0])) return tools.plainly(call);
    const index = algebra.apply(WHOLE_PART, [testAt(args, 0)]);
    return firstOf(
      args.length - 1,
      (at) => [algebra.binary(Op.Equal, index, at + 1), args[at + 1]],
      () => VALUE,
      tools,
    );
  },
  SWITCH: ({ args, site }, tools) => {
    const value = testAt(args, 0);
    if (value instanceof ErrorValue) return value;
    const matches = (candidate: Argument) => {
      const other = tools.reader.operand(branchOf(candidate)(), site);
      if (other instanceof Grid) throw UNLOWERABLE;
      return lowerOperator("=", value, other, tools.algebra);
    };
    const otherwise = args.length % 2 === 0 ? branchOf(args[args.length - 1]) : () => NA;
    return firstOf(
      (args.length - 1) >> 1,
      (at) => [matches(args[2 * at + 1]), args[2 * at + 2]],
      otherwise,
      tools,
    );
  },
};
