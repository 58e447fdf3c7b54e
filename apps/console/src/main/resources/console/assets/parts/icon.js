import { html } from "../core/html.js";

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  alert: "M8 2.5 14 13H2zM8 6.5v3M8 11.2v.1",
  audit: "M3.5 2.5h9v11h-9zM6 5.5h4M6 8h4M6 10.5h2",
  blocked: "M4 4l8 8M13.5 8a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0",
  check: "M3.5 8.5l3 3 6-7",
  clock: "M8 5v3l2 1.5M13.5 8a5.5 5.5 0 1 1-11 0 5.5 5.5 0 0 1 11 0",
  cross: "M4.5 4.5l7 7M11.5 4.5l-7 7",
  dags: "M2 6h4v4H2zM10 2h4v4h-4zM10 10h4v4h-4zM6 8h2M10 4H8v8h2",
  dash: "M4.5 8h7",
  dot: "M8 8v.1",
  down: "M4 6.5l4 4 4-4",
  download: "M8 2.5v8M4.5 7.5 8 11l3.5-3.5M3 13.5h10",
  feed: "M2.5 5.5h11M2.5 10.5h3.5M10 10.5h3.5",
  left: "M9.5 4l-4 4 4 4",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
  moon: "M13 9.5A5.5 5.5 0 0 1 6.5 3 5.5 5.5 0 1 0 13 9.5",
  out: "M6.5 2.5h-3v11h3M7 8h7M11 5l3 3-3 3",
  overview: "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z",
  password: "M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2",
  pause: "M6 4v8M10 4v8",
  play: "M5.5 3.5v9L12.5 8z",
  plus: "M4 8h8M8 4v8",
  pools: "M2 5.5h12v5H2zM6 5.5v5M10 5.5v5",
  retry: "M12.8 9A5 5 0 1 1 12 5M12.5 2v3.5H9",
  right: "M6.5 4l4 4-4 4",
  skip: "M3.5 4l4 4-4 4M8.5 4l4 4-4 4",
  sql: "M3 4.5 6.5 8 3 11.5M8.5 12h5",
  sun: "M10.5 8a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7",
  tokens: "M8 10.5a2.75 2.75 0 1 1-5.5 0 2.75 2.75 0 0 1 5.5 0M7.3 8.5l6-6M11.3 4.5l2 2",
  up: "M4 9.5l4-4 4 4",
  upload: "M8 11V3M4.5 6 8 2.5 11.5 6M3 13.5h10",
  users: "M10.5 5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M3 13.5c.5-2.5 2.5-3.5 5-3.5s4.5 1 5 3.5",
  variables: "M6 2.5c-3 0 0 5.5-3.5 5.5C6 8 3 13.5 6 13.5M10 2.5c3 0 0 5.5 3.5 5.5-3.5 0-.5 5.5-3.5 5.5",
};

export const icon = (name) =>
  html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
