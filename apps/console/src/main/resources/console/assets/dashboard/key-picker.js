import { go, here, parameters } from "../core/address.js";
import { current, html, nothing, repeat } from "../core/html.js";
import { rounded } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { compare, keyLabel } from "../core/values.js";
import { loaded } from "../parts/blocks.js";
import { searchBox } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { isOfSite, labelsOf, pickedNames, siteColumns } from "./picks.js";
import { liveSites } from "./site-names.js";
import { nameBeside, searchKeys } from "./site-table.js";
import { keyParameter, ViewQuery } from "./view-query.js";

/** Each chosen key lengthens the address of every request, so this also bounds how many are chosen at once. */
const MOST_SHOWN = 100;
const MOST_SITE_PICKERS = 2;

/** The dimension whose list is open, and the search in it. Keys are fetched only then. */
let opened;

function open(next) {
  opened = next;
  redraw();
}

addEventListener("click", (event) => opened && !event.target.closest(".picker") && open(undefined));

export function keyPickers(feed, range) {
  const dimensions = [...new Set(feed.views.flatMap((view) => view.dimensions))];
  const isText = (name) =>
    liveSites(feed).columns.some((each) => `site.${each.name}` === name && each.type === "string");
  const ofSites = siteColumns(feed, dimensions).filter(isText).slice(0, MOST_SITE_PICKERS);
  return [...new Set([...dimensions, ...ofSites, ...pickedNames()])].flatMap((name) => {
    const view = feed.views.find((each) => each.dimensions.includes(isOfSite(name) ? feed.sites?.key : name));
    return view ? picker(name, new ViewQuery(feed, view, range)) : [];
  });
}

function picker(dimension, query) {
  const chosen = parameters(keyParameter(dimension));
  const label = labelsOf(query.feed, dimension, query.range);
  const isOpen = opened?.dimension === dimension;
  const toggle = ({ currentTarget }) => {
    open(isOpen ? undefined : { dimension, search: "", first: chosen });
    requestAnimationFrame(() => currentTarget.parentElement.querySelector("[type=search]")?.focus());
  };
  const closeOnEscape = (event) => {
    if (event.key !== "Escape") return;
    event.currentTarget.querySelector("button").focus();
    open(undefined);
  };
  return html`<div class="picker" @keydown=${closeOnEscape}>
    <button class="button ${chosen.length ? "on" : ""}" aria-expanded=${isOpen} @click=${toggle}>
      <span class="quiet">${dimension.replace(/^site\./, "")}</span
      ><span class="label"
        >${chosen.length > 2 ? `${chosen.length} chosen` : chosen.map(label).join(", ") || "All"}</span
      >${icon("down")}
    </button>
    ${isOpen ? list(dimension, query, chosen, label) : nothing}
  </div>`;
}

function list(dimension, query, chosen, label) {
  const choose = (keys) => go(here({ [keyParameter(dimension)]: keys }));
  const option = (key) =>
    html`<label class="check">
      <input
        type="checkbox"
        .checked=${current(chosen.includes(key))}
        @change=${({ target }) => choose(target.checked ? [...chosen, key] : chosen.filter((other) => other !== key))}
      />
      <span class="label">${nameBeside(label(key), key) ?? label(key)}</span>
      ${label(key) === keyLabel(key) ? nothing : html`<span class="quiet">${keyLabel(key)}</span>`}
    </label>`;
  return html`<div class="popover">
    ${searchBox(`Search ${dimension}`, opened.search, (search) => open({ ...opened, search }))}
    ${loaded(query.totals(dimension, { [dimension]: null }), ({ rows }) => {
      const known = rows.flatMap((row) => (row[dimension] === null ? [] : [String(row[dimension])]));
      const sites = dimension === query.feed.sites?.key ? liveSites(query.feed) : undefined;
      // What was chosen when the list opened comes first, and no row moves while it is open.
      const keys = searchKeys([...new Set([...chosen, ...known])], opened.search, sites).sort(
        (a, b) => opened.first.includes(b) - opened.first.includes(a) || compare(label(a), label(b)),
      );
      const together = [...new Set([...chosen, ...keys])];
      const canTakeAll = opened.search && together.length > chosen.length && together.length <= MOST_SHOWN;
      return html`<div class="options">${repeat(keys.slice(0, MOST_SHOWN), (key) => key, option)}</div>
        <footer>
          <span class="quiet"
            >${keys.length > MOST_SHOWN ? `${MOST_SHOWN} of ${rounded(keys.length)}; search for others` : `${keys.length} found`}</span
          >
          ${canTakeAll ? html`<button class="button plain" @click=${() => choose(together)}>Choose these</button>` : nothing}
          <button class="button plain" @click=${() => choose([])}>Show all</button>
        </footer>`;
    })}
  </div>`;
}
