import { enclosingFactor } from "../../geometry/enclosing-simplex.js";
import { hellyPoint } from "../../geometry/helly-point.js";
import type { Region } from "../../geometry/region.js";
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
