// A large graph can take seconds to lay out, so that is done in a thread of its own, which alone loads the library.
import { live } from "../../core/live.js";

/** @typedef {import("./arrange.js").Layout} Layout */

/**
 * The last layout stays until that of a new plan is ready. Each has the `key` of its plan.
 * @param {string} dagId
 * @param {import("./plan.js").Plan} plan
 * @returns {{ key: string, data?: Layout & { key: string }, error?: Error }}
 */
export function liveLayout(dagId, plan) {
  const key = JSON.stringify(plan);
  const load = async (/** @type {AbortSignal} */ signal) => ({ ...(await layOut(plan, signal)), key });
  return live(key, Infinity, { slot: `layout of ${dagId}`, load });
}

/**
 * @param {import("./plan.js").Plan} plan
 * @param {AbortSignal} signal
 * @returns {Promise<Layout>}
 */
function layOut(plan, signal) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    const fail = (/** @type {string} */ cause) =>
      reject(new Error(`The graph cannot be laid out: ${cause}. The grid has the same tasks.`));
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => fail(message ?? "its script did not load");
    signal.onabort = () => fail("it takes too long");
    worker.postMessage(plan);
  }).finally(() => worker.terminate());
}
