// A link to a query. Opening one fills the editor, and runs nothing.
import { here, parameter } from "../core/address.js";
import { toast } from "../parts/toast.js";

/** Servers refuse a long address, also as a Referer. What follows the # is never sent to them. */
const LONGEST_PARAMETER = 2_000;

/** @returns {string | undefined} */
export const linkedQuery = () => parameter("q") ?? new URLSearchParams(location.hash.slice(1)).get("q") ?? undefined;

/** @param {string} sql */
export async function copyLink(sql) {
  const encoded = new URLSearchParams({ q: sql }).toString();
  history.replaceState(null, "", encoded.length > LONGEST_PARAMETER ? `${here({ q: null })}#${encoded}` : here({ q: sql }));
  try {
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied. It opens the query without running it.");
  } catch {
    // A page that is served over plain HTTP from another machine has no clipboard.
    toast("The link is in the address bar. It opens the query without running it.");
  }
}
