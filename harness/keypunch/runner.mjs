// Running jobs beside the page, so that typing goes on.

import { byId } from "./elements.mjs";
import { perform } from "./job.mjs";
/** @import { Job } from "./job.mjs" */
/** @import { Outcome } from "./results.mjs" */

/** Start a worker, which takes one job at a time. Without one, the page does the work. */
export function inWorker() {
  const script = `${byId("engine").textContent}\nonmessage = (event) => postMessage(perform(event.data));`;
  let worker = /** @type {Worker | null} */ (null);
  /** @type {(job: Job) => Promise<Outcome>} */
  const inIt = (job) =>
    new Promise((onDone, onerror) => {
      worker ??= new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
      Object.assign(worker, {
        onerror,
        onmessage: (/** @type {MessageEvent} */ { data }) => onDone(data),
      }).postMessage(job);
    });
  return (/** @type {Job} */ job) => inIt(job).catch(() => ((worker = null), perform(job)));
}
