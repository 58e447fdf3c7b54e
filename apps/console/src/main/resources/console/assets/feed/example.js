// The switch of an example: any feed that has a simulator.
import { path } from "../core/address.js";
import { send } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { redraw } from "../core/screen.js";
import { session } from "../core/session.js";
import { dagLink } from "../dag/addresses.js";
import { notice } from "../parts/blocks.js";
import { openDialog } from "../parts/dialog.js";
import { perform } from "../parts/toast.js";

/** @import { Feed } from "./description.js" */
/** @typedef {{ feed: string, running: boolean, contents: "empty" | "loading" | "simulated" | "other" }} Example */

/** The feeds whose switch has been pressed. Making their history takes a moment. */
const turning = new Set();

/**
 * @param {string} feed
 * @returns {Example | undefined}
 */
const liveExample = (feed) =>
  live("/api/console/examples", 3_000).data?.rows.find((/** @type {Example} */ each) => each.feed === feed);

/**
 * The switch alone, or nothing for a feed that is no example.
 * @param {string} feed
 */
export function exampleSwitch(feed) {
  const example = liveExample(feed);
  if (!example) return nothing;
  if (!session.mayOperate) return html`<span class="quiet">${example.running ? "On" : "Off"}</span>`;
  return html`<button
    class="switch"
    role="switch"
    aria-checked=${example.running !== turning.has(feed)}
    aria-busy=${turning.has(feed)}
    aria-label="Simulate ${feed}"
    @click=${() => press(example)}
  ></button>`;
}

/** @param {Feed} feed */
export const labelledExampleSwitch = (feed) =>
  liveExample(feed.name) ? html`<div class="check small">Simulated data ${exampleSwitch(feed.name)}</div>` : nothing;

/**
 * Offers to start an example that has nothing to show, and then says how far it is.
 * @param {Feed} feed
 */
export function exampleNotice(feed) {
  const example = liveExample(feed.name);
  if (example?.contents === "loading" || (example?.contents === "empty" && turning.has(feed.name))) {
    const run = html`<a href=${dagLink(feed.history.dag_id)}>Watch the run</a>`;
    return notice("busy", html`The example's history is being loaded, and the charts will fill by themselves. ${run}`);
  }
  if (example?.contents !== "empty" || example.running || !session.mayOperate) return nothing;
  return notice(
    "busy",
    html`<strong>This feed can simulate its own data,</strong> with history and live messages.`,
    html`<button class="button primary" @click=${() => press(example)}>Start the example</button>`,
  );
}

/** @param {Example} example */
function press({ feed, running, contents }) {
  if (turning.has(feed)) return;
  if (running || contents !== "other") {
    perform(() => turn(feed, !running));
    return;
  }
  openDialog({
    title: `Simulate ${feed}?`,
    action: "Send simulated messages",
    isDestructive: true,
    body: () =>
      html`<p>
        This feed already holds data. Simulated messages will be counted together with it, and no history will be added.
      </p>`,
    submit: () => turn(feed, true),
  });
}

/**
 * @param {string} feed
 * @param {boolean} running
 */
async function turn(feed, running) {
  turning.add(feed);
  redraw();
  try {
    const turned = await send("PUT", path`/api/console/examples/${feed}`, { running });
    // Otherwise the switch would spring back until the next poll.
    Object.assign(liveExample(feed) ?? {}, turned);
  } finally {
    turning.delete(feed);
    redraw();
  }
}
