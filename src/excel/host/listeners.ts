/** Those who want to hear of something. */
export class Listeners<T> {
  private readonly listeners = new Set<(news: T) => void>();

  /** Returns the way to stop listening. */
  add(listener: (news: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** A listener that throws must not fail the formula or the action that it heard from. */
  tell(news: T): void {
    for (const listener of this.listeners) queueMicrotask(() => listener(news));
  }
}
