// Running jobs beside the page, so that typing goes on.

import { byId } from "./elements.mjs";
import { perform } from "./job.mjs";
/** @import { Job } from "./job.mjs" */
/** @import { Outcome } from "./results.mjs" */

const WORKER_LOOP = "onmessage = (event) => postMessage(perform(event.data));";

/** Start a worker, which takes one job at a time. Without one, the page does the work. */
export function inWorker() {
  const script = new Blob([`${byId("engine").textContent}\n${WORKER_LOOP}`], {
    type: "text/javascript",
  });
  let worker = /** @type {Worker | null} */ (null);

  /**
   * @param {Job} job
   * @returns {Promise<Outcome>}
   */
  return async function performInWorker(job) {
    try {
      return await new Promise((resolve, reject) => {
        worker ??= new Worker(URL.createObjectURL(script));
        worker.onerror = reject;
        worker.onmessage = (event) => resolve(event.data);
        worker.postMessage(job);
      });
    } catch {
      worker = null;
      return perform(job);
    }
  };
}
