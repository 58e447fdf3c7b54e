import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded } from "../core/numbers.js";
import { dashboard } from "../dashboard/dashboard.js";
import { dagLink } from "../dag/addresses.js";
import { health } from "../health/page.js";
import { incidentsOfFeed } from "../incidents/open.js";
import { empty, loaded, notice } from "../parts/blocks.js";
import { links } from "../parts/controls.js";
import { source } from "../source/page.js";
import { feedLink, feedUrl, liveAlertSummary, liveStatus, openAlerts, streamDag } from "./addresses.js";
import { alerts } from "./alerts.js";
import { exampleNotice, labelledExampleSwitch } from "./example.js";
import { openRejects } from "./dismissals.js";
import { files } from "./files.js";
import { pipeline, PIPELINE_PAGES } from "./pipeline.js";
import { rejects } from "./rejects.js";
import { reports } from "./reports.js";
import { sourceNotices } from "./sources.js";
import { feedState } from "./status.js";

const SECTIONS = [
  { name: undefined, label: "Dashboard", draw: dashboard },
  { name: "alerts", label: "Alerts", draw: alerts },
  { name: "health", label: "Health", draw: health },
  { name: "reports", label: "Reports", draw: reports },
  { name: "files", label: "Files", draw: files },
  { name: "rejects", label: "Rejects", draw: rejects },
  { name: "source", label: "Source", draw: source },
  { name: "ledger", label: "Pipeline", draw: pipeline, pages: PIPELINE_PAGES },
];

export function feedPage(name, sectionName) {
  const section = SECTIONS.find((each) => each.name === sectionName || each.pages?.includes(sectionName));
  const status = liveStatus(name).data;
  const counts = { rejects: openRejects(status), alerts: openAlerts(liveAlertSummary(name)) };
  const tabs = SECTIONS.map((each) => ({
    label: html`${each.label}${counts[each.name] ? html` <span class="count">${rounded(counts[each.name])}</span>` : nothing}`,
    href: feedLink(name, each.name),
    isCurrent: each === section,
  }));
  return {
    title: section?.name ? `${section.label} · ${name}` : name,
    body: loaded(
      live(feedUrl(name), 5_000),
      (feed) =>
        html`${header(feed, status)} ${status?.stream?.troubles.map((lane) => trouble(feed, lane)) ?? nothing}
        ${sourceNotices(feed, status?.sources ?? [])}
        ${links("tabs", "Pages of the feed", tabs)} ${sectionName ? nothing : [exampleNotice(feed), incidentsOfFeed(feed)]}
        ${section ? section.draw(feed, sectionName) : empty(`A feed has no page called ${sectionName}`, "Choose one of the tabs above.")}`,
    ),
  };
}

const header = (feed, status) =>
  html`<header class="heading">
    <div>
      <a class="kind" href="/">Feed</a>
      <h1>${feed.name} ${status ? feedState(status) : nothing}</h1>
      <p class="quiet">${feed.description}</p>
    </div>
    ${labelledExampleSwitch(feed)}
  </header>`;

const trouble = (feed, { lane, state, reason }) =>
  notice(
    "bad",
    html`<strong>The ${lane} lane of ${feed.name} is ${state}.</strong> ${reason}`,
    html`<a href=${dagLink(streamDag(feed.name))}>Open its DAG</a>`,
  );
