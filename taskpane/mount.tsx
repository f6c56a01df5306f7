import { createRoot } from "react-dom/client";
import { Themed } from "./theme.js";

export function mount(element: HTMLElement): void {
  createRoot(element).render(
    <Themed dark={false} height="100%">
      CGMIN
    </Themed>,
  );
}
