// All that the add-in has calculated in a Worker. To add a kind of request, add a function here.
import { KeptModels } from "../../compile/reuse/kept-models.js";
import { Refusal } from "../../formula/refusal.js";
import { findSheet, topLeft, type Area } from "../../formula/workbook/address.js";
import type { Workbook } from "../../formula/workbook/workbook.js";
import type { Draft } from "../../model/authoring/draft.js";
import type { Plan, planConstraints, PlanOptions } from "../../model/authoring/plan.js";
import { callsIn, requestOf, solveCall, type Call } from "../../model/request/call.js";
import { statesProblem } from "../../model/request/request.js";
import type { Run } from "../../model/result/answer.js";
import type { Recalculate } from "../../model/solve/solve-by-recalculation.js";
import { solveRequest } from "../../model/solve/solve-request.js";
import type { Study } from "../../picture/study.js";
import { mirrorOf, received, type WorkbookServices } from "../../worker/mirror.js";
import type { Context } from "../../worker/serve.js";
import { findStale, requestFrom, type SheetCall } from "../calls/sheet-call.js";
import { parsePlace } from "../host/place.js";

export type RecalculationServices = {
  recalculate: Recalculate;
  progress(evaluations: number): void;
};

/** Each is given first the number of the view of the workbook that it is about. */
export type Tasks = {
  /** Names the argument instead, if Excel passed values that its cells don't hold in this view. */
  sheetCall(view: number, call: SheetCall): Promise<Run | { stale: string }>;
  formula(view: number, cell: string): Promise<Run>;
  /** Asks the study of a cell's formula, which is kept for the next question. */
  study(view: number, cell: string, question: keyof Study, args: readonly unknown[]): Promise<unknown>;
  planFormula(view: number, draft: Draft, options?: PlanOptions): Promise<Plan>;
  planConstraints(view: number, draft: Draft): ReturnType<typeof planConstraints>;
  unknownData(view: number, cell: string): Promise<Area[]>;
  recalculation(view: number, cell: string): Promise<Run>;
};

/** The pane may go on asking about one study while it opens the next. */
const STUDIES_KEPT = 2;

const loadPlanning = () => import(/* webpackChunkName: "planning" */ "../../model/authoring/plan.js");
const loadRecalculation = () =>
  import(/* webpackChunkName: "recalculation" */ "../../model/solve/solve-by-recalculation.js");

async function callAt(workbook: Workbook, address: string): Promise<Call> {
  const place = parsePlace(address);
  const cell = { ...topLeft(place.area), sheet: findSheet(workbook.sheets, place.sheet) };
  if (cell.sheet >= 0) {
    await workbook.load([cell.sheet]);
    const formula = workbook.formula(cell.sheet, cell.row, cell.column);
    const call = formula && callsIn(formula.text, cell.sheet, cell).find(({ name }) => statesProblem(name));
    if (call) return call;
  }
  throw new Refusal(`${address} no longer holds a CGMIN, CGMAX or CGSEEK formula.`);
}

export function tasksFor(context: Context<WorkbookServices & RecalculationServices>): Tasks {
  const { owner } = context;
  const options = { ...context.options, kept: new KeptModels() };
  let latest: { view: number; workbook: Workbook } | undefined;
  const studies = new Map<string, Study>();

  async function workbookOf(view: number): Promise<Workbook> {
    if (latest?.view !== view) latest = { view, workbook: await mirrorOf(owner) };
    return latest.workbook;
  }

  async function studyOf(view: number, cell: string): Promise<Study> {
    const key = `${view} ${cell}`;
    if (!studies.has(key)) {
      const { Study } = await import(/* webpackChunkName: "study" */ "../../picture/study.js");
      const workbook = await workbookOf(view);
      const call = await callAt(workbook, cell);
      studies.set(key, new Study((changed) => solveCall(workbook, call, changed), options));
      if (studies.size > STUDIES_KEPT) studies.delete([...studies.keys()][0]);
    }
    return studies.get(key)!;
  }

  return {
    async sheetCall(view, call) {
      const workbook = await workbookOf(view);
      const request = await requestFrom(call, workbook);
      const stale = findStale(call, request, workbook);
      return stale ? { stale } : solveRequest(workbook, request, options);
    },
    async formula(view, cell) {
      const workbook = await workbookOf(view);
      return solveCall(workbook, await callAt(workbook, cell), options);
    },
    async study(view, cell, question, args) {
      const study = await studyOf(view, cell);
      return Reflect.apply(study[question], study, args);
    },
    planFormula: async (view, draft, given) =>
      (await loadPlanning()).planFormula(await workbookOf(view), draft, given),
    planConstraints: async (view, draft) =>
      (await loadPlanning()).planConstraints(await workbookOf(view), draft),
    async unknownData(view, cell) {
      const { unknownData } = await loadRecalculation();
      const workbook = await workbookOf(view);
      return unknownData(workbook, await requestOf(workbook, await callAt(workbook, cell)));
    },
    async recalculation(view, cell) {
      const { solveByRecalculation } = await loadRecalculation();
      const workbook = await workbookOf(view);
      const request = await requestOf(workbook, await callAt(workbook, cell));
      const recalculate: Recalculate = async (batch) =>
        (await owner().recalculate(batch)).map((reads) =>
          reads.map((rows) => rows.map((row) => row.map(received))),
        );
      return solveByRecalculation(workbook, request, recalculate, {
        ...options,
        record: true,
        onProgress: ({ evaluations }) => void owner().progress(evaluations),
      });
    },
  };
}
