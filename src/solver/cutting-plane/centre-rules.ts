import { encloseInSimplex, enclosingFactor } from "../../geometry/enclosing-simplex.js";
import type { HalfSpace } from "../../geometry/half-space.js";
import { hellyPoint } from "../../geometry/helly-point.js";
import type { CutOutcome, Region } from "../../geometry/region.js";
import type { Method, Point } from "../problem.js";

/** All that sets one method apart. */
export interface MethodRules {
  /** The point to cut through. */
  readonly centre: (region: Region) => Point;
  /** A cut that would take the faces past this number is not made. */
  readonly mostFaces?: (dimension: number) => number;
  /** At this number of faces an enclosing simplex replaces the region. */
  readonly facesToEnclose?: (dimension: number) => number;
  /** Whether to try the minimum of what the cuts say, and to deepen old cuts as the best improves. */
  readonly usesModel?: boolean;
}

const HELLY_SIDES = 7;
/** The exact centre of gravity costs more than it saves in more dimensions than this. */
export const CHEAP_DIMENSIONS = 4;

const centreOfGravity = (region: Region): Point => region.centre();
/** The isotropic frame is centred on it. */
const verticesMean = (region: Region): Point => region.frame.origin;

export const RULES: Readonly<Record<Method, MethodRules>> = {
  auto: {
    centre: (region) => (region.dimension <= CHEAP_DIMENSIONS ? centreOfGravity : verticesMean)(region),
    usesModel: true,
  },
  centroid: { centre: centreOfGravity },
  vertices: { centre: verticesMean },
  helly: {
    centre: (region) =>
      (region.dimension === 2 && region.faces().length === HELLY_SIDES ? hellyPoint : centreOfGravity)(
        region,
      ),
    mostFaces: (dimension) => (dimension === 2 ? HELLY_SIDES : Infinity),
  },
  simplex: {
    centre: centreOfGravity,
    facesToEnclose: (dimension) => (dimension > 1 ? dimension + spareFaces(dimension) : Infinity),
  },
};

/**
 * The paper's q. A simplex has m + 1 faces, so at least q − 1 cuts come between two enclosings,
 * and together they must shrink the region by more than the factor γ that an enclosing may cost.
 */
export function spareFaces(dimension: number): number {
  return Math.ceil(2.18 * Math.log(enclosingFactor(dimension))) + 1;
}

/** The most of the volume that the paper lets a cut through the centre of gravity keep. */
export function promisedShare(dimension: number): number {
  return [1 / 2, 5 / 9][dimension - 1] ?? 1 - 1 / Math.E;
}

/** CutPool, unless the method forbids the faces that would leave. */
export function cutByRules(region: Region, half: HalfSpace, rules: MethodRules, leastShare = 0): CutOutcome {
  const most = rules.mostFaces?.(region.dimension) ?? Infinity;
  if (most < Infinity && region.facesAfter(half) > Math.max(most, region.faces().length)) return "missed";
  return region.cut(half, leastShare);
}

/** Whether an enclosing simplex was due, and has replaced the region. */
export function encloseIfDue(region: Region, { facesToEnclose }: MethodRules): boolean {
  const isDue = !!facesToEnclose && region.faces().length >= facesToEnclose(region.dimension);
  if (isDue) encloseInSimplex(region);
  return isDue;
}
