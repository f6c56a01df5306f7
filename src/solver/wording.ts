export { listed } from "./reasons/phrases.js";
