// The panels that show rows with no time axis: a view's totals, or a report.
import { html, nothing } from "../core/html.js";
import { precise, rounded, sum } from "../core/numbers.js";
import { compare, heading, keyLabel } from "../core/values.js";
import { bars, figure, gauge, ring } from "../charts/figures.js";
import { empty } from "../parts/blocks.js";
import { dataTable } from "../parts/data-table.js";
import { changeLine, changeMark, comparedCaption, STAR_NOTE } from "./change-notes.js";
import { looksOf } from "./key-colours.js";
import { splitInWords } from "./panel-choices.js";
import { nameBeside } from "./site-table.js";

export const noValues = () => empty("No values here", "Choose a longer range, or other keys.");

/**
 * `keys` has a key's `label`, the `link` that narrows the page to it if there is one, and the `scope` of its colours.
 * `compared` has the totals of another period.
 */
export function fromRows(panel, { rows, next }, keys, compared) {
  const { name, unit } = panel.figures[0];
  const value = rows[0]?.[name] ?? null;
  const caption = compared ? comparedCaption(compared, panel.figures) : nothing;
  if (panel.type === "number" || panel.type === "gauge") {
    return html`${panel.type === "number" ? figure(value, unit) : gauge(value, unit, panel.min, panel.max)}
    ${compared?.baseSource.data ? changeLine(compared.difference(rows[0] ?? {}, panel.figures[0])) : nothing} ${caption}`;
  }
  const draw = { bar: barPanel, share: sharePanel, table: tablePanel }[panel.type];
  const hasStar = rows.some((row) => panel.figures.some((each) => compared?.difference(row, each).caveat));
  return html`${draw(panel, rows, keys, compared)} ${caption} ${hasStar ? STAR_NOTE : nothing}
  ${next ? html`<p class="caption">Only the first ${rounded(rows.length)} keys are counted here. The CSV has them all.</p>` : nothing}`;
}

/** The keys that have a number, as `{key, value, row}`, in the panel's order. */
export function ranked({ by, figures, order }, rows) {
  const { name } = figures[0];
  return rows
    .filter((row) => typeof row[name] === "number")
    .map((row) => ({ key: row[by], value: row[name], row }))
    .sort((a, b) => (order === "lowest" ? a.value - b.value : b.value - a.value));
}

export const topNote = ({ top, order }, keys) =>
  keys > top ? `the ${top === 1 ? "" : `${top} `}${order} of ${rounded(keys)}` : undefined;

const nameOf = (label, key) => nameBeside(label(key), keyLabel(key));

const withKey = (label, key) => [nameOf(label, key) ?? [], keyLabel(key)].flat().join(" ");

function topItems({ top, figures }, items, { label, link }, compared) {
  return items.slice(0, top).map(({ key, value, row }) => {
    const difference = compared?.difference(row, figures[0]);
    const change = difference && { base: difference.base, change: changeMark(difference) };
    return { key, value, label: label(key), hint: withKey(label, key), href: link(key), ...change };
  });
}

function barPanel(panel, rows, keys, compared) {
  const items = ranked(panel, rows);
  if (items.length === 0) return noValues();
  const note = topNote(panel, items.length);
  return html`${bars(topItems(panel, items, keys, compared), panel.figures[0].unit, panel.max)}
  ${note ? html`<p class="caption sentence">${note}</p>` : nothing}`;
}

function sharePanel(panel, rows, keys, compared) {
  const items = ranked(panel, rows).filter((item) => item.value > 0);
  if (items.length === 0) return noValues();
  const rest = items.slice(panel.top).map((item) => item.value);
  const others = rest.length ? [{ label: `${rounded(rest.length)} more`, value: sum(rest) }] : [];
  const parts = topItems(panel, items, keys, compared);
  const inOrder = parts.map((part) => part.key).sort(compare);
  const looks = looksOf(keys.scope, inOrder);
  const coloured = parts.map((part) => ({ ...part, look: looks[inOrder.indexOf(part.key)] }));
  return ring([...coloured, ...others], panel.figures[0].unit);
}

function tablePanel({ id, source, by, figures, top }, found, { label, link }, compared) {
  // A key that has fallen silent since the other period still gets a row.
  const present = new Set(found.map((row) => row[by]));
  const gone = [...(compared?.baseRows.keys() ?? [])].filter((key) => !present.has(key));
  const rows = [...found, ...gone.map((key) => ({ [by]: key }))];
  if (rows.length === 0) return noValues();
  const texts = new Map(rows.map((row) => [row, nameOf(label, row[by]) ? withKey(label, row[by]) : row[by]]));
  const key = {
    label: by && heading(splitInWords(by)),
    style: "text",
    value: (row) => texts.get(row),
    cell: ({ [by]: each }) =>
      html`<a href=${link(each) ?? nothing}>${nameOf(label, each) ?? label(each)}</a>
        ${label(each) === keyLabel(each) ? nothing : html`<span class="quiet">${keyLabel(each)}</span>`}`,
  };
  const columns = figures.flatMap((each) => {
    const { name, unit } = each;
    const isNumeric = rows.some((row) => typeof row[name] === "number");
    const own = {
      label: unit ? `${heading(name)} (${unit})` : heading(name),
      style: isNumeric ? "number" : "text",
      value: (row) => row[name] ?? null,
      cell: (row) => precise(row[name]),
    };
    return compared && isNumeric ? [own, changeColumn(each, compared)] : [own];
  });
  if (!by) return dataTable(id, columns, rows, top);
  // A report has an order of its own.
  const ordered = source === "view" ? rows.toSorted((a, b) => compare(key.value(a), key.value(b))) : rows;
  return dataTable(`${id} ${by} ${columns.length}`, [key, ...columns], ordered, top);
}

function changeColumn(each, compared) {
  const difference = (row) => compared.difference(row, each);
  return {
    label: html`<span class="unseen">${heading(each.name)}: </span>Change`,
    style: "number",
    value: (row) => difference(row).change,
    cell: (row) => html`${changeMark(difference(row))} <span class="quiet was">${precise(difference(row).base)}</span>`,
  };
}
