// Planning follows a model's dependencies, which takes too long for the page's thread in a large workbook.
import type * as plan from "../../model/authoring/plan.js";
import { Solver } from "../worker/solver.js";

const solver = new Solver();

export const planFormula: typeof plan.planFormula = (workbook, draft, options) =>
  solver.run(workbook, "planFormula", [draft, options], {});

export const planConstraints: typeof plan.planConstraints = (workbook, draft) =>
  solver.run(workbook, "planConstraints", [draft], {});
