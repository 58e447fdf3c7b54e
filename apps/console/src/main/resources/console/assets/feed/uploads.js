import { path } from "../core/address.js";
import { upload } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { refresh } from "../core/live.js";
import { bytes } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { problem } from "../parts/blocks.js";
import { fileDrop } from "../parts/drop-zone.js";

/** Files on their way, and those that failed. They go on while the user looks at other pages. */
let uploads = [];
let queue = Promise.resolve();

addEventListener("beforeunload", (event) => {
  if (uploads.some((each) => !each.error)) event.preventDefault();
});

export const dropZone = (feed) =>
  html`${fileDrop({
    title: html`Drop history files here, or <u>choose them</u>`,
    advice: "They are loaded as they arrive. A file replaces an earlier one of the same name.",
    multiple: true,
    onFiles: (files) => start(feed, files),
  })}
  ${uploads.filter((each) => each.feed === feed).map(progress)}`;

function progress({ file, share, error }) {
  if (error) return problem(html`The upload of ${file.name} failed: ${error}`);
  return html`<p class="uploading">
    <span class="label">${file.name}</span
    ><progress value=${share} aria-label=${file.name}></progress>${file.size ? bytes(file.size) : nothing}
  </p>`;
}

function start(feed, files) {
  const added = files.map((file) => ({ feed, file, share: 0 }));
  uploads = [...uploads.filter((each) => !each.error), ...added];
  // One at a time, which leaves the browser's few connections free for the page.
  for (const each of added) queue = queue.then(() => send(each));
  redraw();
}

async function send(entry) {
  try {
    await upload(path`/api/feeds/${entry.feed}/files/${entry.file.name}?batch.run=true`, entry.file, (share) => {
      entry.share = share || 0;
      redraw();
    });
    uploads = uploads.filter((each) => each !== entry);
  } catch (error) {
    entry.error = error.message;
  }
  refresh();
}
