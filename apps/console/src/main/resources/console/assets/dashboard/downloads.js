// A panel's CSV holds what the panel shows, and then each picked key by itself.
import { get } from "../core/api.js";
import { now } from "../core/clock.js";
import { saveCsv } from "../core/download.js";
import { compare, keyLabel } from "../core/values.js";
import { DAYS, weekMeans } from "../charts/heat-map.js";
import { coveredBy } from "./compared.js";
import { fileName, inPerCent, localTime, wideTable } from "./csv-tables.js";
import { pointsOf } from "./line-series.js";
import { labelsOf } from "./picks.js";
import { bounds } from "./range.js";
import { nameBeside } from "./site-table.js";

/** @import {Column} from "./csv-tables.js" */
/** @import {Line} from "./line-panel.js" */
/** @import {Grain, Panel, Point, Row, Source, ViewQuery} from "./types.js" */

/** @type {(address: string | null) => Promise<Row[]>} */
export async function allRows(address) {
  const pages = [];
  while (address) {
    const { rows, next } = await get(address, {});
    pages.push(rows);
    address = next;
  }
  return pages.flat();
}

/** @type {(query: ViewQuery, source: Source) => import("./types.js").Period} */
export const periodOf = (query, source) => coveredBy(source, bounds(query.range, now()));

/** @type {(panel: Panel, query: ViewQuery, source: Source, rows: unknown[][]) => void} */
export const save = (panel, query, source, rows) =>
  saveCsv(fileName(query.feed, panel.title, periodOf(query, source), Object.values(query.only)), rows);

/**
 * The rows of a question again, split also by the picks that the panel adds together.
 *
 * @type {(panel: Panel, query: ViewQuery, source: Source, question: object) => Promise<{columns: string[], rows: Row[]}>}
 */
export async function apart({ by }, query, source, question) {
  const columns = [...new Set([by ?? [], Object.keys(query.filters)].flat())];
  if (columns.length === (by ? 1 : 0)) return { columns, rows: [] };
  const period = query.range.name === "all" ? undefined : periodOf(query, source);
  return { columns, rows: await allRows(query.address({ ...question, by: columns.join(",") }, period)) };
}

/** @type {(query: ViewQuery, column: string, key: unknown) => string} Gives "S1 (Harbour Bridge)". */
function named({ feed, range }, column, key) {
  const name = nameBeside(labelsOf(feed, column, range)(key), keyLabel(key));
  return name ? `${keyLabel(key)} (${name})` : keyLabel(key);
}

/** @type {(query: ViewQuery, found: {columns: string[], rows: Row[]}) => [string, Row[]][]} */
const groups = (query, { columns, rows }) =>
  [...Map.groupBy(rows, (row) => JSON.stringify(columns.map((column) => row[column])))]
    .sort(([a], [b]) => compare(a, b))
    .map(([, group]) => [columns.map((column) => named(query, column, group[0][column])).join(" "), group]);

/** @type {(panel: Panel, query: ViewQuery, source: Source, grain: Grain, series: Line[], filter: object) => Promise<void>} */
export async function saveLines(panel, query, source, grain, series, filter) {
  const [figure] = panel.figures;
  const zone = query.feed.timezone;
  /** @type {(line: Line) => Column[]} */
  const columnsOf = ({ id, key, points, open, flaws, compared }) => {
    if (key === undefined) return [{ name: String(id), cells: points }];
    const name = panel.by ? `${figure.name} ${named(query, panel.by, key)}` : figure.name;
    const notes = [...(flaws ?? []), ...(open ? [/** @type {[number, string]} */ ([open[0], "so far"])] : [])];
    return [
      { name, cells: open ? [...points, open] : points },
      ...(notes.length ? [{ name: `${name} note`, cells: notes }] : []),
      ...(compared
        ? [
            { name: `${name} compared`, cells: compared.points },
            { name: `${name} change %`, cells: mapped(compared.changes, inPerCent) },
          ]
        : []),
    ];
  };
  const lines = series.filter((line) => !line.isCompared);
  const starts = lines.find((line) => line.compared)?.compared?.starts;
  const picked = groups(query, await apart(panel, query, source, { grain: grain.name, ...filter }));
  const columns = [
    ...(starts ? [{ name: "compared time", cells: mapped(starts, (time) => localTime(time, zone)) }] : []),
    ...[...lines.filter(({ key }) => key !== undefined), ...lines.filter(({ key }) => key === undefined)].flatMap(
      columnsOf,
    ),
    ...picked.map(([name, rows]) => ({ name: `${figure.name} ${name}`, cells: pointsOf(figure, rows) })),
  ];
  save(panel, query, source, wideTable(columns, zone));
}

/** @type {<T>(cells: Map<number, T>, change: (value: T) => unknown) => [number, unknown][]} */
const mapped = (cells, change) => [...cells].map(([time, value]) => [time, change(value)]);

/** @type {(panel: Panel, query: ViewQuery, source: Source, question: object, points: (rows: Row[]) => Point[]) => Promise<void>} */
export async function saveHeatMap(panel, query, source, question, points) {
  const { name } = panel.figures[0];
  const picked = groups(query, await apart(panel, query, source, question));
  const means = [source.data?.rows ?? [], ...picked.map(([, rows]) => rows)].map((rows) =>
    weekMeans(points(rows), query.feed.timezone),
  );
  const hours = DAYS.flatMap((weekday, day) =>
    means[0][day].map((unused, hour) => [weekday, hour, ...means.map((week) => week[day][hour])]),
  );
  save(panel, query, source, [["weekday", "hour", name, ...picked.map(([key]) => `${name} ${key}`)], ...hours]);
}
