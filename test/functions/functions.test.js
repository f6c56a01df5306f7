import { expect, it } from "vitest";
import { NEAREST, NEAREST_FORMULA } from "../excel/models.js";
import { openAddIn } from "../support/add-in.js";
import { describeInBrowser } from "../support/browser.js";

const near = (value) => expect.closeTo(value, 3);
const inputsOf = (spill) => spill.slice(0, 2).map(([, value]) => value);
const openNearest = (cells, options) =>
  openAddIn({ sheets: { "My model": { ...NEAREST, ...cells } }, ...options });

describeInBrowser("the worksheet functions, called as Excel calls them", () => {
  it("spill the answer, and the new one after the data change", async () => {
    const excel = await openNearest();
    await excel.type("J1", NEAREST_FORMULA);
    expect(await excel.spill("J1")).toEqual([
      ["x", near(2)],
      ["y", near(3)],
      ["Objective", expect.closeTo(8, 8)],
      ["Gap", expect.closeTo(0, 8)],
      ["Status", "optimal"],
    ]);
    await excel.type("D4", 7);
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(3), near(4)]);
    expect(await excel.values("B1:B2")).toEqual([[1], [1]]);
  });

  it("notice a change that leaves every argument's value as it was", async () => {
    const excel = await openNearest({ J1: NEAREST_FORMULA });
    const before = await excel.values("B3");
    await excel.type("G1", -2);
    expect(await excel.values("B3")).toEqual(before);
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(-2), near(5)]);
  });

  it("maximise, seek a target, and take their other arguments from cells or expressions", async () => {
    const excel = await openNearest({
      B5: "=-B3",
      I1: "inputs",
      J1: '=CGMAX(B4:D4,B5,10^-9,"B1,B2",I1)',
      M1: '=CGSEEK(,B3,2*10,B1,"inputs")',
      N1: '=CG.CGMIN(B4:D4,B3,,B1:B2,"objective","helly")+1',
    });
    expect((await excel.spill("J1")).flat()).toEqual([near(2), near(3)]);
    expect(await excel.spill("M1")).toEqual([[near(2)]]);
    expect(await excel.spill("N1")).toEqual([[near(9)]]);
  });

  it("take a union of inputs, which Excel may not pass as a reference", async () => {
    const excel = await openNearest({ J1: "=CGMIN(B4:D4,B3,1E-9,(B2,B1))" });
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(3), near(2)]);
  });

  it("fetch the code for many inputs when a model first needs it", async () => {
    const cells = {
      E1: "=SUM(B1:B8)",
      E2: "=SUM(A1:A8)",
      F2: "<=",
      G2: 28,
      I1: '=CGMIN(E2:G2,E1,,A1:A8,"inputs")',
    };
    for (let row = 1; row <= 8; row++)
      Object.assign(cells, { [`A${row}`]: 0, [`B${row}`]: `=(A${row}-${row})^2` });
    const excel = await openAddIn({ sheets: { Model: cells } });
    expect((await excel.spill("I1")).flat()).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map(near));
  });

  it("solve a model that shows an error until its inputs are chosen", async () => {
    const cells = { B2: "=4/B1+B1", B3: "=B1", C3: ">=", D3: 0.1, F1: '=CGMIN(B3:D3,B2,,B1,"inputs")' };
    const excel = await openAddIn({ sheets: { Model: cells } });
    expect(await excel.values("B2")).toEqual([[{ error: "#DIV/0!" }]]);
    expect(await excel.spill("F1")).toEqual([[near(2)]]);
  });

  it("use another formula's answer as data", async () => {
    const excel = await openNearest({
      J1: NEAREST_FORMULA,
      M1: 0,
      M2: "=(M1-K2)^2",
      N1: '=CGMIN(,M2,1E-9,M1,"inputs")',
    });
    expect(await excel.spill("N1")).toEqual([[near(3)]]);
    await excel.type("D4", 7);
    expect(await excel.spill("N1")).toEqual([[near(4)]]);
  });

  it("give #N/A or #VALUE! with a message that Excel can show whole", async () => {
    const label = "A very long label. ".repeat(5);
    const limits = { A4: label, A5: label + "Two", B5: "=B1+B2", C5: ">=", D5: 6 };
    const excel = await openNearest({
      ...limits,
      J1: "=CGMIN(B4:D5,B3,,B1:B2)",
      J2: "=CGMIN(B4:D4,B3,-1,B1:B2)",
      J3: "=CGMIN(B1:B2>0,B3,,B1:B2)",
      J4: `=CGMIN(B4:D4,B3,,B1:B2,"${label.repeat(2)}")`,
    });
    expect((await excel.values("J1:J4")).flat().map(({ error }) => error)).toEqual([
      "#N/A",
      "#VALUE!",
      "#VALUE!",
      "#VALUE!",
    ]);
    expect(await excel.message("J2")).toMatch(/eps/);
    expect(await excel.message("J3")).toMatch(/constraints.*array/);
    for (const cell of ["J1", "J4"]) expect(await excel.message(cell)).toMatch(/^.{20,255}$/);
  });

  it("wait while a cell is edited", async () => {
    const excel = await openNearest();
    await excel.injectFault("editing", 1);
    await excel.enter("J1", NEAREST_FORMULA);
    await expect.poll(async () => (await excel.state()).faultIsPending, { timeout: 30_000 }).toBe(false);
    expect(await excel.values("J1")).toEqual([[{ error: "#BUSY!" }]]);
    await excel.setEditing(false);
    await excel.idle();
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(2), near(3)]);
  });

  it("ask again when Excel loses a request", async () => {
    const excel = await openNearest({}, { prepare: (page) => page.clock.install() });
    await excel.injectFault("lost", 2);
    await excel.enter("J1", NEAREST_FORMULA);
    await expect.poll(async () => (await excel.state()).faultIsPending, { timeout: 30_000 }).toBe(false);
    await excel.page.clock.fastForward(31_000);
    await excel.idle();
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(2), near(3)]);
  });

  it("say so when a read fails, and recover at the next calculation", async () => {
    const excel = await openNearest();
    for (const after of [0, 1, 2]) {
      await excel.injectFault("halfway", after);
      await excel.type("J1", NEAREST_FORMULA);
      expect(await excel.message("J1")).toMatch(/^Excel could not do what CGMIN asked/);
    }
    await excel.type("D4", 7);
    expect(inputsOf(await excel.spill("J1"))).toEqual([near(3), near(4)]);
  });

  it("refuse cells whose values are not those that Excel passed", async () => {
    const excel = await openNearest();
    await excel.page.evaluate((formula) => {
      const { remote, host } = window.workbench;
      remote.enter("J1", formula);
      // A read that lags behind the calculation.
      for (const [key, value] of host.book.constants) if (value === 5) host.book.constants.set(key, 6);
    }, NEAREST_FORMULA);
    await excel.idle();
    expect(await excel.message("J1")).toMatch(/B4:D4 kept changing/);
  });

  it("explain an Excel that is too old, in the cell and in the pane", async () => {
    const excel = await openNearest({ J1: NEAREST_FORMULA }, { excelApi: 11, showPane: true });
    expect(await excel.message("J1")).toMatch(/too old.*1\.12/);
    expect(await excel.pane.getByRole("alert").textContent()).toMatch(/too old.*1\.12/);
  });
});
