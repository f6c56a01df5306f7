import { areaOf, topLeft } from "../workbook/address.js";
import { spend } from "./budget.js";
import { Calendar } from "../values/calendar.js";
import type { Declaration } from "../functions/declare.js";
import { findFunction } from "../functions/index.js";
import { broadcast, Grid } from "../values/grid.js";
import { BINARY } from "../values/value-operators.js";
import type {
  BinaryNode,
  CallNode,
  Expression,
  LambdaNode,
  LetNode,
  NameNode,
  UnaryNode,
} from "../syntax/expression.js";
import { Unsupported } from "../unsupported.js";
import { ErrorValue, NAME, REF, VALUE } from "../values/scalar.js";
import type { Workbook } from "../workbook/workbook.js";
import { argumentSite, callFunction, type Argument } from "./call.js";
import { Reader } from "./reader.js";
import { combineReferences, isReferenceOperator } from "./reference-operators.js";
import { References } from "./references.js";
import { Lambda, Reference, siteOf, type Cells, type Site, type Value } from "./value.js";

/** A name or a LAMBDA costs about as much as a visit to this many values. */
const DETOUR_STEPS = 150;

/** Works out the value of a syntax tree. What it can't calculate throws Unsupported. */
export class Walker {
  readonly references: References;
  readonly reader: Reader;
  private readonly calendar: Calendar;

  constructor(
    private readonly workbook: Workbook,
    private readonly cells: Cells,
  ) {
    this.references = new References(workbook, cells);
    this.reader = new Reader(cells, this.references);
    this.calendar = Calendar.of(workbook.settings.date1904);
  }

  walk(node: Expression, site: Site): Value {
    switch (node.kind) {
      case "constant":
        return node.value;
      case "omitted":
        return null;
      case "array":
        return node.grid;
      case "range":
        return this.references.range(node, site.home);
      case "table":
        return this.references.table(node, site.home);
      case "name":
        return this.name(node, site);
      case "external":
        throw new Unsupported(`a link to another workbook (${node.text})`);
      case "unary":
        return this.unary(node.operator, this.walk(node.operand, site), site);
      case "binary":
        return this.chain(node, site);
      case "call":
        return this.namedCall(node, site);
      case "apply":
        return this.apply(this.walk(node.callee, site), node.args, site);
      case "let":
        return this.let(node, site);
      case "lambda":
        return this.lambda(node, site);
    }
  }

  unary(operator: UnaryNode["operator"], operand: Value, site: Site): Value {
    if (operator === "+") return this.reader.operand(operand, site);
    if (operator === "-") return this.binary("-", 0, operand, site);
    if (operator === "%") return this.binary("/", operand, 100, site);
    if (!(operand instanceof Reference)) {
      if (operator === "@") return operand instanceof Grid ? operand.at(0, 0) : operand;
      return operand instanceof ErrorValue ? operand : REF;
    }
    if (operator === "#") {
      const area = operand.isOneCell && this.cells.spillArea(topLeft(operand.areas[0]));
      return area ? Reference.to(area) : REF;
    }
    const cell =
      operand.areas.length === 1 && this.references.intersectImplicitly(operand.areas[0], site.home);
    return cell ? Reference.to(areaOf(cell)) : VALUE;
  }

  binary(operator: BinaryNode["operator"], left: Value, right: Value, site: Site): Value {
    if (isReferenceOperator(operator)) return combineReferences(operator, left, right);
    const { reader, calendar } = this;
    const operate = BINARY[operator];
    const a = reader.operand(left, site);
    const b = reader.operand(right, site);
    if (!(a instanceof Grid || b instanceof Grid)) return operate(a, b, calendar);
    const [first, second] = [reader.grid(a), reader.grid(b)];
    return broadcast([first, second], (row, column) =>
      operate(first.stretchedAt(row, column), second.stretchedAt(row, column), calendar),
    );
  }

  call(declaration: Declaration, args: readonly Argument[], site: Site): Value {
    const { workbook, calendar, references, reader } = this;
    const evaluate = (expression: Expression) => this.walk(expression, site);
    return callFunction(declaration, args, { site, workbook, calendar, references, reader, evaluate });
  }

  /** Walks down the left side in a loop, since a+b+c+… nests as deeply as it is long. */
  private chain(node: BinaryNode, site: Site): Value {
    const links: BinaryNode[] = [];
    let first: Expression = node;
    for (; first.kind === "binary"; first = first.left) links.push(first);
    spend(links.length);
    let value = this.walk(first, site);
    for (let i = links.length - 1; i >= 0; i--) {
      value = this.binary(links[i].operator, value, this.walk(links[i].right, site), site);
    }
    return value;
  }

  /** The value of a variable or a defined name; undefined if there is none. */
  private lookUp(node: Pick<NameNode, "name" | "sheet">, site: Site): Value | undefined {
    if (node.sheet === null && site.locals?.has(node.name)) return site.locals.get(node.name) ?? null;
    const definition = this.references.definition(node, site.home);
    spend(DETOUR_STEPS);
    return definition && this.walk(definition, siteOf(site.home));
  }

  /** A function's bare name, as in BYROW(A1:C9, SUM), stands for a LAMBDA that calls it. */
  private name(node: NameNode, site: Site): Value {
    const value = this.lookUp(node, site);
    if (value !== undefined) return value;
    const declaration = findFunction(node.name);
    if (!declaration) return NAME;
    return new Lambda((args) => {
      spend(DETOUR_STEPS);
      return declaration.accepts(args.length) ? this.call(declaration, args, siteOf(site.home)) : VALUE;
    });
  }

  private namedCall({ name, args }: CallNode, site: Site): Value {
    if (name === "ISOMITTED" && args.length === 1) {
      const [node] = args;
      return (
        node.kind === "name" &&
        site.locals?.has(node.name) === true &&
        site.locals.get(node.name) === undefined
      );
    }
    const declaration = site.locals?.get(name) instanceof Lambda ? undefined : findFunction(name);
    if (!declaration) {
      const callee = this.lookUp({ name, sheet: null }, site);
      if (callee === undefined) throw new Unsupported(`the function ${name}`);
      return this.apply(callee, args, site);
    }
    if (!declaration.accepts(args.length))
      throw new Unsupported(`${name} with the wrong number of arguments`);
    const given = args.map((argument, position): Argument => {
      if (argument.kind === "omitted") return undefined;
      const parameter = declaration.parameterAt(position);
      const inner = argumentSite(parameter, site);
      return parameter.type === "branch" ? () => this.walk(argument, inner) : this.walk(argument, inner);
    });
    return this.call(declaration, given, site);
  }

  private apply(callee: Value, args: readonly Expression[], site: Site): Value {
    if (!(callee instanceof Lambda)) {
      return callee instanceof ErrorValue ? callee : callee instanceof Reference ? REF : VALUE;
    }
    return callee.call(
      args.map((argument) => (argument.kind === "omitted" ? undefined : this.walk(argument, site))),
    );
  }

  private let({ names, values, body }: LetNode, site: Site): Value {
    let inner = site;
    names.forEach((name, i) => {
      inner = { ...site, locals: new Map(inner.locals).set(name, this.walk(values[i], inner)) };
    });
    return this.walk(body, inner);
  }

  private lambda({ parameters, required, body }: LambdaNode, site: Site): Lambda {
    return new Lambda((args) => {
      if (args.length < required || args.length > parameters.length) return VALUE;
      spend(DETOUR_STEPS);
      const locals = new Map(site.locals);
      parameters.forEach((name, i) => locals.set(name, args[i]));
      return this.walk(body, { home: site.home, arrays: true, legacy: false, locals });
    });
  }
}
