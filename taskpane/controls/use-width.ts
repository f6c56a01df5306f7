import { useCallback, useState, type RefCallback } from "react";

/** The width of the element that is given the ref. While it is hidden, the last width that it had. */
export function useWidth(): [RefCallback<HTMLElement>, number] {
  const [width, setWidth] = useState(280);
  const ref = useCallback((element: HTMLElement) => {
    const measure = () => setWidth((last) => element.clientWidth || last);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
