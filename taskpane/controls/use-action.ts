import { useCallback, useRef, useState } from "react";
import { Refusal } from "../../src/formula/refusal.js";
import type { Message } from "./notice.js";

/** A failure in words for the user. Anything but a refusal is our own fault, and says so. */
export function failure(error: unknown): Message {
  if (error instanceof Refusal) return { intent: "error", text: error.message };
  const detail = error instanceof Error ? ` (${error.message})` : "";
  return { intent: "error", text: `CGMIN ran into a fault of its own${detail}. Please try again.` };
}

export interface Action {
  readonly busy: boolean;
  readonly message: Message | null;
  /** Runs work unless some is under way, and shows what it returns or why it failed. */
  start(work: () => Promise<string | Message | void>): void;
  dismiss(): void;
}

export function useAction(): Action {
  const [busy, setBusy] = useState(false);
  const [message, setMessage] = useState<Message | null>(null);
  const running = useRef(false);
  const start = useCallback<Action["start"]>(async (work) => {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setMessage(null);
    const outcome = await work().catch(failure);
    setMessage(typeof outcome === "string" ? { intent: "success", text: outcome } : (outcome ?? null));
    setBusy(false);
    running.current = false;
  }, []);
  return { busy, message, start, dismiss: () => setMessage(null) };
}
