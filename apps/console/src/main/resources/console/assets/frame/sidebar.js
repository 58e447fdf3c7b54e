import { feedLink, liveFeeds } from "../feed/addresses.js";
import { html, nothing } from "../core/html.js";
import { redraw } from "../core/screen.js";
import { session } from "../core/session.js";
import { MANAGE_PAGES } from "../manage/pages.js";
import { icon } from "../parts/icon.js";
import { mark } from "../parts/state.js";

const HEALTH_WORDS = { healthy: "All parts healthy", degraded: "A part is degraded", unhealthy: "A part is down" };

/** On a narrow screen the sidebar is a menu. */
let isOpen = false;

function setOpen(open) {
  isOpen = open;
  redraw();
}

export function sidebar(health) {
  const feeds = liveFeeds().data?.rows ?? [];
  const isAdmin = session.role === "admin";
  const managed = MANAGE_PAGES.filter((page) => isAdmin || !page.isForAdmins);
  return html`<aside class="sidebar ${isOpen ? "open" : ""}">
    <header>
      <a class="brand" href="/"><img src="/assets/logo.svg" alt="" />Twolane</a>
      <button class="item menu" aria-expanded=${isOpen} @click=${() => setOpen(!isOpen)}>${icon("menu")}Menu</button>
    </header>
    <nav aria-label="Pages" @click=${() => setOpen(false)}>
      ${item("/", "overview", "Overview")} ${item("/dags", "dags", "DAGs")} ${item("/runs", "play", "Runs")}
      ${item("/sql", "sql", "SQL")} ${feeds.length || isAdmin ? html`<h2>Feeds</h2>` : nothing}
      ${feeds.map(({ name }) => item(feedLink(name), "feed", name))}
      ${isAdmin ? item("/new-feed", "plus", "New feed") : nothing}
      <h2>Manage</h2>
      ${managed.map(({ name, label }) => item(`/${name}`, name, label))}
    </nav>
    <footer>${healthItem(health)} ${themeSwitch()} ${signOut()}</footer>
  </aside>`;
}

function item(href, shape, label) {
  const isCurrent = location.pathname === href || location.pathname.startsWith(`${href}/`);
  return html`<a class="item" href=${href} aria-current=${isCurrent ? "page" : nothing}
    >${icon(shape)}<span>${label}</span></a
  >`;
}

function healthItem({ data, error }) {
  if (error) return html`<span class="item">${mark("unhealthy")}Not connected</span>`;
  return data ? html`<a class="item" href="/">${mark(data.status)}${HEALTH_WORDS[data.status]}</a>` : nothing;
}

function themeSwitch() {
  const { dataset } = document.documentElement;
  const other = dataset.theme === "dark" ? "light" : "dark";
  const change = () => {
    localStorage.setItem("theme", other);
    dataset.theme = other;
    redraw();
  };
  return html`<button class="item" @click=${change}>
    ${icon(other === "dark" ? "moon" : "sun")}${other === "dark" ? "Dark" : "Light"} theme
  </button>`;
}

const signOut = () =>
  html`<form method="post" action="/logout" @submit=${() => sessionStorage.clear()}>
    <input type="hidden" name="csrf_token" value=${session.csrf} />
    <button class="item">${icon("out")}Sign out</button>
    <p class="who">${session.user} (${session.role})</p>
  </form>`;
