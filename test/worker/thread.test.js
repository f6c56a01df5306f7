import { afterEach, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { Refusal } from "../../src/formula/refusal.js";
import { serve } from "../../src/worker/serve.js";
import { Thread } from "../../src/worker/thread.js";

const CELL = { sheet: 0, row: 1, column: 2 };
const never = () => new Promise(() => {});
const runAt = (objective) => () => ({ answer: { objective } });

const tasksFor = ({ owner, options: { onStanding } }) => ({
  double: (x) => 2 * x,
  ask: () => owner().service(),
  /** Stands by each of these objectives and times left, says so, and never ends. */
  async stick(...standings) {
    for (const [objective, timeLeft] of standings) onStanding(runAt(objective), timeLeft);
    await owner().service();
    void owner().stuck();
    return never();
  },
});

/** A thread whose server is in this one. `stick` resolves once the task is stuck. */
function openThread() {
  const ends = vi.fn();
  const thread = new Thread(async () => {
    const { port1, port2 } = new MessageChannel();
    serve(tasksFor, port2);
    onTestFinished(() => port1.close());
    return { port: port1, end: ends };
  });
  const stick = (standings, { service = () => {}, ...options } = {}) =>
    new Promise((resolve) => {
      const services = { service, stuck: () => resolve({ result }) };
      const result = thread.run("stick", standings, { services, ...options }).catch((error) => error);
    });
  return { thread, ends, stick };
}

const ifEnded = ({ answer }) => answer.objective;

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => vi.useRealTimers());

it("ends a task a little after its time limit, answers with what stood, and goes on afresh", async () => {
  const { thread, ends, stick } = openThread();
  const { result } = await stick(
    [
      [null, 10_000],
      [7, 10_000],
    ],
    { ifEnded },
  );
  const next = thread.run("double", [4]);
  await vi.advanceTimersByTimeAsync(11_900);
  expect(ends).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(200);
  expect([await result, await next, ends.mock.calls.length]).toEqual([7, 8, 1]);
});

it("never answers one solve of a task with the point of the one before", async () => {
  const { result } = await openThread().stick(
    [
      [7, 100],
      [null, 10_000],
    ],
    { ifEnded },
  );
  await vi.advanceTimersByTimeAsync(13_000);
  expect(await result).toBeNull();
});

it("refuses a stuck task that has no use for a stopped run", async () => {
  const { result } = await openThread().stick([[7, 100]]);
  await vi.advanceTimersByTimeAsync(2000);
  expect(await result).toBeInstanceOf(Refusal);
});

it("doesn't take a task for stuck while it waits for its owner", async () => {
  const { ends, stick } = openThread();
  const service = async () => void (await vi.advanceTimersByTimeAsync(60_000));
  const { result } = await stick([[7, 100]], { service, ifEnded });
  expect(ends).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1000);
  expect(await result).toBe(7);
});

it("ends a cancelled task that goes on, but keeps the Worker of one that finishes", async () => {
  const { thread, ends, stick } = openThread();
  const [quick, slow] = [new AbortController(), new AbortController()];
  const asking = thread.run("ask", [], { signal: quick.signal, services: { service: () => quick.abort() } });
  await expect(asking).rejects.toMatchObject({ name: "AbortError" });
  expect(ends).not.toHaveBeenCalled();

  const { result } = await stick([[7, 10_000]], { signal: slow.signal, ifEnded });
  slow.abort();
  await vi.advanceTimersByTimeAsync(300);
  expect(await result).toMatchObject({ name: "AbortError" });
  expect(ends).toHaveBeenCalledOnce();
});

it("passes a refusal there and back, and keeps any other error apart from one", async () => {
  const { thread } = openThread();
  const failureOf = (error) =>
    thread.run("ask", [], { services: { service: () => Promise.reject(error) } }).catch((thrown) => thrown);
  const refusal = await failureOf(new Refusal("No.", CELL, true));
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal).toMatchObject({ message: "No.", cell: CELL, excelCouldCalculate: true });
  const fault = await failureOf(new RangeError("Too far"));
  expect(fault).not.toBeInstanceOf(Refusal);
  expect(fault).toMatchObject({ name: "RangeError", message: "Too far" });
});

it("ends a Worker that has long been idle", async () => {
  const { thread, ends } = openThread();
  await thread.run("double", [1]);
  await vi.advanceTimersByTimeAsync(3_600_000);
  expect(ends).toHaveBeenCalledOnce();
});
