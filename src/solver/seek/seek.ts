import type { Problem, Search, Settings } from "../problem.js";
import type { Solution } from "../solution.js";

export declare function seek(problem: Problem, target: number, settings: Settings): Search<Solution>;
