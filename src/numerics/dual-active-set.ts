export * from "./quadratic-program.js";
