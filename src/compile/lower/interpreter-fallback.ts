import type { Cell } from "../../formula/workbook/address.js";
import type { Argument } from "../../formula/evaluate/call.js";
import { Evaluator } from "../../formula/evaluate/evaluator.js";
import { declined } from "../../formula/evaluate/refusals.js";
import type { Value } from "../../formula/evaluate/value.js";
import { atTrialPoint } from "../../formula/functions/rates.js";
import { Grid } from "../../formula/values/grid.js";
import type { Expression } from "../../formula/syntax/expression.js";
import { ErrorValue, type Scalar } from "../../formula/values/scalar.js";
import type { GeneralFunction } from "../../ir/graph.js";
import type { Book } from "../dependencies/book.js";
import { readsOf } from "../dependencies/reads.js";
import type { Algebra } from "./algebra.js";
import type { Call } from "./rule-tools.js";
import { Detour } from "./detour.js";
import { movingIn } from "./moving-parts.js";
import { changesShape } from "./lowering-refusals.js";
import { isNumericKind, type Kind, kindOf, Moving, type Term, UNLOWERABLE } from "./term.js";
import type { Terms } from "./terms.js";

/** Something for the general evaluator to calculate at each point. */
interface Job {
  readonly name: string;
  readonly home: Cell;
  readonly calculate: (evaluator: Evaluator) => Scalar | Grid;
  /** The moving terms that it is known to read. */
  readonly reads: Iterable<Moving>;
  /** Whether it may read any other cell too. Then all the inputs are operands, and come first. */
  readonly roams: boolean;
  /** What is known of the kinds of its values, by row. */
  readonly kinds: readonly Kind[];
  /** One of `reads`. Where it is 0 the result is not wanted. */
  readonly onlyIf?: Moving;
}

/** Makes General nodes, which run the general evaluator with their operands' values laid over the cells. */
export class InterpreterFallback {
  /** Whether any node may read cells on a sheet that has not been loaded. */
  roams = false;
  private readonly evaluator: Evaluator;
  private readonly detour: Detour;
  /** Gives a moving term's value, for the calculation under way. */
  private resolve!: (term: Moving) => Scalar;

  constructor(
    private readonly book: Book,
    private readonly terms: Terms,
    private readonly algebra: Algebra,
  ) {
    this.detour = new Detour(algebra.graph);
    this.evaluator = new Evaluator(book.workbook, {
      value: (sheet, row, column) => this.scalarOf(terms.value(sheet, row, column)),
      spillArea: (cell) => terms.spillArea(cell),
      usedAreas: (sheet) => terms.usedAreas(sheet),
    });
  }

  /** A call whose result has the same shape and kind at every point, unless it is an error. */
  call({ name, declaration, args, site }: Call): Term | Grid {
    const calculate = (evaluator: Evaluator) => {
      const result = evaluator.call(
        declaration,
        args.map((argument) => this.overlaid(argument)),
        site,
      );
      return stored(evaluator.reader.all(result));
    };
    const reads = args.flatMap((argument) => movingIn(argument, this.terms));
    const now = this.atPresent(calculate);
    // An error says nothing of the shape elsewhere.
    if (now instanceof ErrorValue && !declaration.parameters.every(({ isScalar }) => isScalar))
      throw UNLOWERABLE;
    const kinds = (now instanceof Grid ? now.values() : [now]).map(kindOf);
    return this.make(
      { name, home: site.home, calculate, reads, roams: false, kinds },
      now instanceof Grid ? now : ONE_VALUE,
    );
  }

  /** A whole formula. Its shape is the one that it has at present, unless one is given. */
  formula(tree: Expression, home: Cell, calculate: Job["calculate"], shape?: Shape): Term | Grid {
    const { areas, dynamic } = readsOf(tree, home, this.book.references);
    const roams = dynamic.length > 0;
    const reads = roams ? [] : areas.flatMap((area) => this.terms.movingIn(area));
    const now = this.atPresent(calculate, roams ? reads : []);
    if (!roams && reads.length === 0) return now;
    this.roams ||= roams;
    return this.make(
      { name: "", home, calculate, reads, roams, kinds: [] },
      shape ?? (now instanceof Grid ? now : ONE_VALUE),
    );
  }

  /** A whole formula of one value, which is calculated only where a condition holds. */
  exception(tree: Expression, home: Cell, calculate: Job["calculate"], onlyIf: Moving, kind: Kind): Term {
    const { areas, dynamic } = readsOf(tree, home, this.book.references);
    if (dynamic.length > 0) throw UNLOWERABLE;
    const reads = [onlyIf, ...areas.flatMap((area) => this.terms.movingIn(area))];
    return this.make(
      { name: "INDEX", home, calculate, reads, roams: false, kinds: [kind], onlyIf },
      ONE_VALUE,
    ) as Term;
  }

  private make(job: Job, { rows, columns }: Shape): Term | Grid {
    const { algebra } = this;
    const positions = new Map<number, number>();
    if (job.roams) for (let input = 0; input < algebra.graph.inputCount; input++) positions.set(input, input);
    for (const { node } of job.reads) if (!positions.has(node)) positions.set(node, positions.size);
    const kindAt = (at: number) => job.kinds[at] ?? "any";
    const general = this.generalFunction(job, positions, rows, columns);
    const whole = algebra.general(general, [...positions.keys()], kindAt(0));
    if (rows * columns === 1) return whole;
    const entries = Array.from({ length: rows * columns }, (_, at) =>
      algebra.general(([list]) => (Array.isArray(list) ? list[at] : list), [whole.node], kindAt(at)),
    );
    return Grid.of(rows, columns, entries);
  }

  private generalFunction(
    job: Job,
    positions: ReadonlyMap<number, number>,
    rows: number,
    columns: number,
  ): GeneralFunction {
    const { name, home, calculate, roams, kinds, onlyIf } = job;
    const { workbook } = this.book;
    const isAsExpected = (value: Scalar, at: number) =>
      value instanceof ErrorValue || !isNumericKind(kinds[at]) || kinds[at] === kindOf(value);
    return (operands) => {
      if (onlyIf && operands[positions.get(onlyIf.node)!] === 0) return 0;
      const result = this.resolving(calculate, (term) => {
        const position = positions.get(term.node);
        if (position !== undefined) return term.scalarOf(operands[position]);
        if (!roams) throw declined(home, "a reference that moves with the inputs", workbook);
        return term.scalarOf(this.detour.exact(term.node, operands));
      });
      if (result instanceof ErrorValue) return result;
      const shape = result instanceof Grid ? result : ONE_VALUE;
      if (shape.rows !== rows || shape.columns !== columns) throw changesShape(home, workbook);
      const values = result instanceof Grid ? result.values() : [result];
      if (!values.every(isAsExpected)) throw declined(home, `${name} for values of several kinds`, workbook);
      return values.length === 1 ? values[0] : values;
    };
  }

  /** Calculates at the inputs' present values, noting in `reads` the moving terms that it reads. */
  private atPresent(calculate: Job["calculate"], reads?: Moving[]): Scalar | Grid {
    return this.resolving(calculate, (term) => {
      reads?.push(term);
      return this.algebra.presentValue(term);
    });
  }

  private resolving(calculate: Job["calculate"], resolve: (term: Moving) => Scalar): Scalar | Grid {
    const outer = this.resolve;
    this.resolve = resolve;
    try {
      return atTrialPoint(() => calculate(this.evaluator));
    } finally {
      this.resolve = outer;
    }
  }

  private scalarOf(term: Term): Scalar {
    return term instanceof Moving ? this.resolve(term) : term;
  }

  private overlaid(argument: Argument): Argument {
    if (argument instanceof Moving) return this.resolve(argument);
    if (!(argument instanceof Grid)) return argument as Value | undefined;
    const at = (row: number, column: number) => this.scalarOf(argument.at(row, column));
    return new Grid(argument.rows, argument.columns, at, argument.distinctRows);
  }
}

export interface Shape {
  readonly rows: number;
  readonly columns: number;
}

const ONE_VALUE: Shape = { rows: 1, columns: 1 };

const stored = (contents: Scalar | Grid) => (contents instanceof Grid ? contents.stored() : contents);
