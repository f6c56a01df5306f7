import { createRoot } from "react-dom/client";
import { App } from "./app.js";

export function mount(element: HTMLElement): void {
  createRoot(element).render(<App />);
}
