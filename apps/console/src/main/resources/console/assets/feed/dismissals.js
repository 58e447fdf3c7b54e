import { amend } from "../core/address.js";
import { send } from "../core/api.js";
import { html } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { perform, toast } from "../parts/toast.js";
import { feedUrl } from "./addresses.js";

/** @param {string} feed */
export const liveRejectCounts = (feed) => live(`${feedUrl(feed)}/rejects/summary`, 3_000);

/**
 * How many rejects still want attention, which is fewer than the ledger's count once some are dismissed.
 *
 * @param {{feed: string, rejected: number} | undefined} status
 * @returns {number | undefined}
 */
export const openRejects = (status) => (status?.rejected ? liveRejectCounts(status.feed).data?.open : status?.rejected);

/**
 * Dismisses or restores the rejects that the page has counted, and none that came since.
 *
 * @param {string} feed
 * @param {{last_id: number}[]} groups
 * @param {string | undefined} kind of the one group, or undefined for all
 * @param {boolean} dismissed
 */
export function dismissButton(feed, groups, kind, dismissed) {
  const verb = dismissed ? "Dismiss" : "Restore";
  async function mark() {
    const last = groups.reduce((most, group) => Math.max(most, group.last_id), 0);
    const { changed } = await send("PATCH", `${feedUrl(feed)}/rejects`, { dismissed, kind, last_id: last });
    toast(`${dismissed ? "Dismissed" : "Restored"} ${count(changed, "reject")}.`);
    amend({ kind: null, offset: null });
  }
  return kind === undefined
    ? html`<button class="button" @click=${() => perform(mark)}>${verb} all</button>`
    : html`<button class="button plain" aria-label="${verb} ${kind}" @click=${() => perform(mark)}>${verb}</button>`;
}
