import { choice } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { count } from "../core/numbers.js";
import { duration, SECOND } from "../core/time.js";
import { card, empty, notice } from "../parts/blocks.js";
import { filter } from "../parts/controls.js";
import { dataTable } from "../parts/data-table.js";
import { exactColumn } from "../parts/exact-column.js";
import { downloadButton } from "./download.js";
import { editor, setText } from "./editor.js";
import { queryHistory } from "./history.js";
import { lastQuery } from "./query.js";
import { resultChart } from "./result-chart.js";
import { localRows } from "./result.js";
import { tableList } from "./tables.js";

const PAGE = 50;
const SHOWS = ["table", "chart"];

export const sqlPage = () => ({
  title: "SQL",
  body: html`<header class="heading">
      <div>
        <h1>SQL</h1>
        <p class="quiet">Spark SQL over the lake. Queries only read.</p>
      </div>
    </header>
    <div class="sql">
      <div>${editor()} ${result(lastQuery())}</div>
      <div>${tableList()} ${queryHistory(setText)}</div>
    </div>`,
});

function result(query) {
  if (!query)
    return card("Result", empty("No query yet", "Write one above, or open a table in the list and show its rows."));
  if (query.answer) return answered(query);
  if (!query.error)
    return card(
      "Result",
      empty(`Running for ${duration(performance.now() - query.began)}`, "Cancel stops it on the worker."),
    );
  if (query.isCancelled) return card("Result", empty("The query was cancelled", "Change it, or run it again."));
  return card("Result", html`<div role="alert">${notice("bad", html`<pre class="reason">${query.error}</pre>`)}</div>`);
}

function answered(query) {
  const { id, answer } = query;
  const { columns, truncated, seconds } = answer;
  const rows = localRows(answer);
  const show = choice("show", SHOWS);
  const draw = () =>
    show === "chart"
      ? resultChart(answer)
      : dataTable(
          id,
          columns.map((name, index) => exactColumn(name, index, rows)),
          rows,
          PAGE,
        );
  return card(
    html`Result <span class="note" role="status">${count(rows.length, "row")} in ${duration(seconds * SECOND)}</span>`,
    html`${truncated ? notice("warn", `The table and the chart have only the first ${count(rows.length, "row")}. The download has them all.`) : nothing}
    ${rows.length ? draw() : empty("No rows", "The query ran and found nothing. Check its conditions.")}`,
    html`${filter("Show the result as", "show", SHOWS)} ${downloadButton(query)}`,
  );
}
