/** Lets long work share its thread. In every long loop: `if (pace.due()) await pace.pause();` */
export interface Pace {
  /** Whether it is time to pause. Cheap enough to ask once per cell. */
  due(): boolean;
  /** Gives the thread up for a moment. Rejects if the work has been cancelled. */
  pause(): Promise<void>;
}

/** For callers with nothing else to do on their thread. */
export const UNINTERRUPTED: Pace = { due: () => false, pause: () => Promise.resolve() };
