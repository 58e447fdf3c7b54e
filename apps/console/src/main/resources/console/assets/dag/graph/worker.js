// Answers a plan with its layout.
import { arrange } from "./arrange.js";

/** The library is no module: loading it sets a global. */
const LIBRARY = "/lib/dagre/dagre.min.js";

addEventListener("message", ({ data: plan }) =>
  import(LIBRARY).then(() => postMessage(arrange(Reflect.get(globalThis, "dagre"), plan))).catch(reportError),
);
