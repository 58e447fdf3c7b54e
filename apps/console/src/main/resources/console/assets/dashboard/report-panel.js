// A report covers whatever time its query does. Its rows follow the picked keys if it has their column.
import { withQuery } from "../core/address.js";
import { saveCsv } from "../core/download.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { feedLink, reportUrl } from "../feed/addresses.js";
import { notComputed } from "../feed/reports.js";
import { ago, loaded, problem } from "../parts/blocks.js";
import { fileName, localTime } from "./csv-tables.js";
import { allRows } from "./downloads.js";
import { labelsOf, pickedValues, unheededPicks } from "./picks.js";
import { fromRows } from "./row-panels.js";

/** @import {Feed, Panel, Row} from "./types.js" */

const MOST_ROWS = 10_000;

/** @type {(panel: Panel, feed: Feed) => object} */
export function ofReport(panel, feed) {
  const url = reportUrl(feed.name, panel.name);
  const report = live(withQuery(url, { limit: MOST_ROWS }), 10_000);
  /** @type {{name: string, type: string}[]} */
  const typed = report.data?.columns ?? [];
  const columns = typed.map(({ name }) => name);
  const picks = columns.map((column) => ({ column, values: pickedValues(feed, column) }));
  /** @param {Row[]} rows */
  const picked = (rows) =>
    rows.filter((row) => picks.every(({ column, values }) => values?.has(String(row[column])) ?? true));
  /** @param {Row} answer */
  const draw = (answer) => {
    if (!answer.computed_at) return notComputed(feed);
    const missing = [...panel.figures.map(({ name }) => name), panel.by ?? columns[0]].find(
      (name) => !columns.includes(name),
    );
    if (missing) return problem(`The report ${panel.name} has no column ${missing}. It has ${columns.join(", ")}.`);
    const figures = panel.figures.length
      ? panel.figures
      : columns.filter((name) => name !== panel.by).map((name) => ({ name }));
    const keys = { label: labelsOf(feed, panel.by), link: () => undefined, scope: `${feed.name} ${panel.by}` };
    return fromRows({ ...panel, figures }, { rows: picked(answer.rows), next: answer.next }, keys, undefined);
  };
  const download = async () => {
    const cells = picked(await allRows(url)).map((row) =>
      typed.map(({ name, type }) =>
        type === "timestamp" && row[name] ? localTime(Date.parse(row[name]), feed.timezone) : row[name],
      ),
    );
    saveCsv(fileName(feed, panel.title, undefined), [columns, ...cells]);
  };
  const computed = report.data?.computed_at;
  const others = computed && unheededPicks(feed, columns);
  return {
    apart: "Report",
    note: html`<a href=${withQuery(feedLink(feed.name, "reports"), { report: panel.name })}>${panel.name}</a
      >${computed ? html`, computed ${ago(computed, feed.timezone)}` : nothing} · not for the chosen
      range${others ? ` · ${others}` : ""}`,
    download: computed && download,
    body: loaded(report, draw),
  };
}
