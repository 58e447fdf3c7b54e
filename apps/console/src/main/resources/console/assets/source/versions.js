import { offset, withQuery } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { redraw } from "../core/screen.js";
import { ago, card, loaded, notice, problem } from "../parts/blocks.js";
import { pager } from "../parts/controls.js";
import { openDialog } from "../parts/dialog.js";
import { table } from "../parts/table.js";
import { toast } from "../parts/toast.js";
import { difference, effectList } from "./changes.js";
import { checkSource, restoreSource, sourceUrl } from "./requests.js";

/**
 * @typedef {import("./requests.js").Source} Source
 * @typedef {import("./requests.js").Version} Version
 * @typedef {{name: string, timezone: string}} Feed
 */

const PAGE = 10;

/**
 * @param {Feed} feed
 * @param {Source} inForce
 * @param {number} start
 */
const liveVersions = (feed, inForce, start) =>
  live(withQuery(`${sourceUrl(feed.name)}/versions`, { limit: PAGE + 1, offset: start }), 1_000, {
    version: `${inForce.revision} ${inForce.since}`,
  });

/**
 * @param {Feed} feed
 * @param {Source} inForce
 */
export function restoreButton(feed, inForce) {
  /** @type {Version[]} */
  const versions = liveVersions(feed, inForce, 0).data?.rows ?? [];
  const last = versions.find((version) => version.source !== inForce.source);
  return last
    ? html`<button class="button" @click=${() => restore(feed, inForce, last)}>Restore the last version…</button>`
    : nothing;
}

/**
 * @param {Feed} feed
 * @param {Source} inForce
 * @param {boolean} mayRestore
 */
export function versionList(feed, inForce, mayRestore) {
  /** @param {Version} version */
  const action = (version) => {
    if (version.since === inForce.since) return html`<span class="badge good">In force</span>`;
    if (version.source === inForce.source) return html`<span class="quiet">The same text</span>`;
    const label = `Restore version ${version.number}`;
    return mayRestore
      ? html`<button class="button" aria-label=${label} @click=${() => restore(feed, inForce, version)}>Restore…</button>`
      : nothing;
  };
  /** @type {{label: string, cell: (version: Version) => unknown}[]} */
  const columns = [
    { label: "Version", cell: (version) => version.number },
    { label: "From", cell: (version) => version.saved_by ?? "The file" },
    { label: "Since", cell: (version) => ago(version.since, feed.timezone) },
    { label: "Action", cell: action },
  ];
  const draw = (/** @type {{rows: Version[]}} */ { rows }) =>
    html`${table(columns, rows.slice(0, PAGE), (version) => version.number)}
    ${pager({ size: PAGE, shown: Math.min(rows.length, PAGE), total: undefined, more: rows.length > PAGE })}`;
  return card("Versions", loaded(liveVersions(feed, inForce, offset()), draw));
}

/**
 * @param {Feed} feed
 * @param {Source} inForce
 * @param {Version} version
 */
function restore(feed, inForce, version) {
  /** @type {unknown} */
  let verdict = notice("busy", "A worker is checking the text…");
  checkSource(feed.name, version.source, inForce.revision)
    .then(
      ({ effects }) => effectList(effects),
      (error) => problem(error.message),
    )
    .then((found) => {
      verdict = found;
      redraw();
    });
  const changes = difference(inForce.source, version.source);
  openDialog({
    title: `Restore version ${version.number} of ${feed.name}`,
    action: "Restore",
    body: () => html`${verdict} ${changes()}`,
    async submit() {
      await restoreSource(feed.name, version.number, inForce.revision);
      toast(`Version ${version.number} is restored.`);
    },
  });
}
