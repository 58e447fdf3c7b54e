import { followLinks } from "./core/address.js";
import { render } from "./core/html.js";
import { startPolling, tracking } from "./core/live.js";
import { mount } from "./core/screen.js";
import { runsPage } from "./dag/all-runs.js";
import { dagsPage } from "./dag/list.js";
import { dagPage } from "./dag/page.js";
import { newFeedPage } from "./draft/page.js";
import { feedPage } from "./feed/page.js";
import { frame } from "./frame/frame.js";
import { MANAGE_PAGES } from "./manage/pages.js";
import { overviewPage } from "./overview/page.js";
import { drawDialog } from "./parts/dialog.js";
import { sqlPage } from "./sql/page.js";

/** A page is a function of the address and of live data. It gives its `title` and its `body`. */
const PAGES = [
  [/^\/$/, overviewPage],
  [/^\/dags\/?$/, dagsPage],
  [/^\/runs\/?$/, runsPage],
  ...MANAGE_PAGES.map(({ name, page }) => [new RegExp(`^/${name}/?$`), page]),
  [/^\/dags\/([^/]+)\/?$/, dagPage],
  [/^\/feeds\/([^/]+)(?:\/([^/]+))?\/?$/, feedPage],
  [/^\/new-feed\/?$/, newFeedPage],
  [/^\/sql\/?$/, sqlPage],
];

const route = (path) => PAGES.find(([pattern]) => pattern.test(path));

function draw() {
  const [pattern, page] = route(location.pathname);
  const parts = pattern.exec(location.pathname).slice(1);
  const { title, body } = page(...parts.map((part) => part && decodeURIComponent(part)));
  document.title = `${title} · Twolane`;
  render(frame(body), document.getElementById("app"));
  drawDialog();
}

followLinks(route);
startPolling();
mount(() => tracking(draw));
