import { between } from "../../numerics/vectors.js";
import type { Tangent } from "./curves.js";
import { pointInside } from "./edges.js";
import { type Form, sizeAt, valueAt } from "./form.js";
import type { Ledger } from "./ledger.js";
import { fixingAt, pieceAt, type Polyhedron, programOf } from "./programs.js";
import type { Reformulation } from "./reformulation.js";
import { type Outcome, solveSparse } from "./session.js";
import type { SparseProgram } from "./sparse-program.js";

/** A linear program, solved. */
export interface SolvedPiece {
  readonly reformulation: Reformulation;
  readonly piece: Polyhedron;
  readonly program: SparseProgram;
  readonly outcome: Pick<Outcome, "point" | "basis">;
}

const MOST_ROUNDS = 40;
/** Mending an answer goes on for this long past the time limit, in milliseconds. */
const GRACE = 1000;
/** The sheet and the rows agree if their objectives do to this share of its terms. */
const AGREEMENT = 1e-10;
/** How far to go from an edge towards a point inside. */
const SHARES = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3, 0.1, 1];

/**
 * Solves the model with every decision fixed as at a point. This clears away what HiGHS's tolerance on whole
 * numbers lets through a big-M, such as a little output from a plant that is shut.
 */
export function solvePiece(
  reformulation: Reformulation,
  point: ArrayLike<number>,
  ledger: Ledger,
): SolvedPiece {
  const fix = fixingAt(reformulation, point);
  return solveWithTangents(reformulation, pieceAt(reformulation, point), ledger, MOST_ROUNDS, fix);
}

/** Kelley's method. Only the tangents that bind at the end are kept in the model. */
export function solveWithTangents(
  reformulation: Reformulation,
  first: Polyhedron,
  ledger: Ledger,
  rounds: number,
  fix = (form: Form) => form,
): SolvedPiece {
  const { objective, curves } = reformulation;
  const added: Tangent[] = [];
  for (let [round, piece, lastPoint] = [0, first, ""]; ; round++) {
    const program = programOf(piece, objective);
    const outcome = solveSparse(program, { milliseconds: ledger.timeLeft + GRACE });
    const { point } = outcome;
    const tangents = point ? curves.tangentsAt(point) : [];
    if (!tangents.length || round === rounds || ledger.timeLeft <= 0 || point!.join() === lastPoint) {
      const binds = ({ row: { form } }: Tangent) =>
        !point || valueAt(form, point) > -1e-9 * sizeAt(form, point);
      curves.keep(added.filter(binds));
      return { reformulation, piece, program, outcome };
    }
    lastPoint = point!.join();
    added.push(...tangents);
    piece = { ...piece, rows: [...piece.rows, ...tangents.map(({ row }) => ({ form: fix(row.form) }))] };
  }
}

/**
 * Offers a piece's best point. If the sheet sees it on the wrong side of a jump or outside a constraint, it is moved
 * inside, as little as will do. False if no point of the piece gave the value that the rows promised.
 */
export function offerMended(
  { reformulation, piece, program, outcome }: SolvedPiece,
  ledger: Ledger,
): boolean {
  const { objective, curves } = reformulation;
  if (!outcome.point) return false;
  const agrees = (point: ArrayLike<number>) => {
    const found = ledger.offer(point, program);
    const share = curves.needed.length ? 100 * AGREEMENT : AGREEMENT;
    return (
      !!found &&
      found.levels[0] <= valueAt(objective, point) + share * sizeAt(objective, point) + 4 * found.noise[0]
    );
  };
  if (agrees(outcome.point)) return true;
  const edges = piece.rows.map((row) =>
    row.edge || row.equality ? row : { ...row, edge: "closed" as const },
  );
  // First only the jumps are kept clear of, so that inputs stay on the constraints' round numbers.
  return [piece.rows, edges].some((rows) => {
    const inside = pointInside({ ...piece, rows }, objective, outcome.point!);
    const [from, to] = [[...outcome.point!], [...(inside ?? [])]];
    return inside !== null && SHARES.some((share) => agrees(between(from, to, share)));
  });
}
