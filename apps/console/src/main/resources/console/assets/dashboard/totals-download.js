import { keyLabel } from "../core/values.js";
import { withCompleteness } from "./completeness.js";
import { inPerCent, localTime } from "./csv-tables.js";
import { allRows, apart, periodOf, save } from "./downloads.js";
import { labelsOf } from "./picks.js";
import { nameBeside } from "./site-table.js";

/** @import {ComparedTotals} from "./compared.js" */
/** @import {Panel, Row, Source, ViewQuery} from "./types.js" */

/**
 * Every key, whatever the panel's size. Where the panel adds several picked keys together, their rows follow its own.
 *
 * @type {(panel: Panel, query: ViewQuery, source: Source, compared?: ComparedTotals) => Promise<void>}
 */
export async function saveTotals(panel, query, source, compared) {
  const { feed, range } = query;
  const question = { grain: "all", ...(compared && withCompleteness(query)) };
  /** @type {(asked: ViewQuery, from: Source) => Promise<{columns: string[], rows: Row[]}>} */
  const read = async (asked, from) => {
    const own =
      from.data && !from.data.next ? from.data.rows : await allRows(asked.address({ ...question, by: panel.by }));
    const { columns, rows } = await apart(panel, asked, from, question);
    // With one value of each pick, the panel's own rows would only repeat these.
    const isRepeat = columns.length > 1 && columns.slice(1).every((column) => asked.filters[column].length === 1);
    return { columns, rows: isRepeat ? rows : [...own, ...rows] };
  };
  const { columns, rows } = await read(query, source);
  /** @param {Row} row */
  const keyOf = (row) => JSON.stringify(columns.map((column) => (column in row ? [row[column]] : [])));
  const baseRows = compared ? (await read(compared.baseQuery, compared.baseSource)).rows : [];
  const [present, base] = [rows, baseRows].map((each) => new Map(each.map((row) => [keyOf(row), row])));
  const periods = [periodOf(query, source), ...(compared ? [compared.base] : [])];
  const times = periods.flatMap(({ from, to }) => [from, to].map((time) => localTime(time, feed.timezone)));
  const siteKey = columns.find((column) => column === feed.sites?.key);
  const names = labelsOf(feed, siteKey ?? null, range);
  const header = [
    ...["from", "to", "compared from", "compared to"].slice(0, times.length),
    ...columns,
    ...(siteKey ? ["site.name"] : []),
    ...panel.figures.flatMap(({ name }) => (compared ? [name, `${name} compared`, `${name} change %`] : [name])),
    ...(compared ? ["note"] : []),
  ];
  const lines = [...new Map([...base, ...present])].map(([key, known]) => {
    const row = present.get(key) ?? {};
    const differences = panel.figures.map((figure) => compared?.difference(row, figure, base.get(key) ?? {}));
    return [
      ...times,
      ...columns.map((column) => (column in known ? known[column] : "(all picked)")),
      ...(siteKey
        ? [siteKey in known ? (nameBeside(names(known[siteKey]), keyLabel(known[siteKey])) ?? null) : null]
        : []),
      ...panel.figures.flatMap(({ name }, index) => {
        const difference = differences[index];
        return [row[name] ?? null, ...(difference ? [difference.base, inPerCent(difference.change)] : [])];
      }),
      ...(compared ? [differences.find((each) => each?.caveat)?.caveat ?? null] : []),
    ];
  });
  save(panel, query, source, [header, ...lines]);
}
