import { html, nothing } from "../core/html.js";
import { liveFeeds } from "../feed/addresses.js";
import { dagList, liveDags } from "../dag/list.js";
import { liveHealth } from "../frame/frame.js";
import { incidentsOfAll } from "../incidents/open.js";
import { loaded } from "../parts/blocks.js";
import { describe, mark } from "../parts/state.js";
import { attention } from "./attention.js";
import { feedList } from "./feeds.js";

const PARTS = {
  postgres: "PostgreSQL",
  kafka: "Kafka",
  store: "Object store",
  workers: "Workers",
  scheduler: "Scheduler",
  streams: "Streams",
  sources: "Sources",
  definitions: "Definitions",
};

export function overviewPage() {
  const dags = liveDags();
  return {
    title: "Overview",
    body: html`<header class="heading"><h1>Overview</h1></header>
      ${loaded(liveHealth(), health)} ${incidentsOfAll(liveFeeds().data?.rows ?? [])}
      ${attention(dags.data)} ${feedList()} ${dagList(dags)}`,
  };
}

const health = ({ parts }) =>
  html`<ul class="health card" aria-label="Health">
    ${Object.entries(PARTS).map(([name, label]) => {
      if (!parts[name]) return nothing;
      const { status, detail } = parts[name];
      return html`<li>
        ${mark(status)}
        <div><strong>${label}</strong><span class="sentence">${detail || describe(status).word}</span></div>
      </li>`;
    })}
  </ul>`;
