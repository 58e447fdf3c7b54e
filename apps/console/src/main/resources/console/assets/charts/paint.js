// What the time chart draws on its canvas besides lines and axes. Sizes are in CSS pixels.
import { resolve } from "./palette.js";

const LANE = 4;
const LANE_GAP = 3;
const DASH = 9;
const DOT = 3.5;
const STRIP = 7;
const HATCH = 6;

/** The room that the two lanes take under the plot. */
export const LANES_HEIGHT = 2 * (LANE + LANE_GAP) + 2;

const px = (size) => size * devicePixelRatio;

/** The left and right of a stretch of time on the canvas, kept inside the plot and wide enough to be seen. */
function edges(plot, [from, to]) {
  const { left, width } = plot.bbox;
  const x = (time) => Math.min(Math.max(plot.valToPos(time, "x", true), left), left + width);
  return [Math.max(left, Math.min(x(from), x(to) - px(2))), x(to)];
}

/** A solid lane under the windows that the batch layer has, and a dashed one under those of the real-time layer. */
export function paintLanes(plot, { batch, realtime }) {
  const { ctx, bbox } = plot;
  const lane = (index, stretches, colour, dash) => {
    const y = bbox.top + bbox.height + px(LANE_GAP + 2 + index * (LANE + LANE_GAP));
    ctx.fillStyle = resolve("--sunken");
    ctx.fillRect(bbox.left, y, bbox.width, px(LANE));
    ctx.fillStyle = resolve(colour);
    for (const [left, right] of stretches.map((stretch) => edges(plot, stretch))) {
      const length = dash ? px(dash) : right - left;
      for (let x = left; x < right; x += length + px(LANE_GAP))
        ctx.fillRect(x, y, Math.min(length, right - x), px(LANE));
    }
  };
  ctx.save();
  lane(0, batch, "--batch");
  lane(1, realtime, "--realtime", DASH);
  ctx.restore();
}

/** Tints the plot behind the windows that the real-time layer adds to. */
export function paintRealtime(plot, { realtime }) {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.fillStyle = resolve("--realtime-wash");
  for (const [left, right] of realtime.map((stretch) => edges(plot, stretch)))
    ctx.fillRect(left, bbox.top, right - left, bbox.height);
  ctx.restore();
}

/** A gap is grey and an exclusion is hatched: along the top only, if it leaves some of the chart's keys in. */
export function paintBands(plot, bands) {
  const { ctx, bbox } = plot;
  for (const { from, to, kind } of bands) {
    const [left, right] = edges(plot, [from, to]);
    const height = kind === "partly" ? px(STRIP) : bbox.height;
    ctx.save();
    ctx.beginPath();
    ctx.rect(left, bbox.top, right - left, height);
    ctx.clip();
    ctx.fillStyle = resolve("--sunken");
    ctx.fill();
    if (kind !== "gap") {
      ctx.beginPath();
      for (let x = left - height; x < right; x += px(HATCH)) {
        ctx.moveTo(x, bbox.top + height);
        ctx.lineTo(x + height, bbox.top);
      }
      ctx.setLineDash([]);
      Object.assign(ctx, {
        strokeStyle: resolve("--bad"),
        lineWidth: px(1),
        globalAlpha: kind === "partly" ? 0.8 : 0.3,
      });
      ctx.stroke();
    }
    ctx.restore();
  }
}

/** A paint that has the batch layer's colour, and the real-time layer's where that layer adds to a window. */
export function layerColours(plot, { realtime }, suffix = "") {
  const { left, width } = plot.bbox;
  const [batch, live] = [resolve(`--batch${suffix}`), resolve(`--realtime${suffix}`)];
  const gradient = plot.ctx.createLinearGradient(left, 0, left + width, 0);
  gradient.addColorStop(0, batch);
  for (const stretch of realtime) {
    const [from, to] = edges(plot, stretch).map((x) => Math.min(1, Math.max(0, (x - left) / width || 0)));
    [
      [from, batch],
      [from, live],
      [to, live],
      [to, batch],
    ].forEach((stop) => gradient.addColorStop(...stop));
  }
  return gradient;
}

export function paintDot(plot, [time, value], colour, isHollow, radius = isHollow ? DOT : DOT - 1.5) {
  const { ctx } = plot;
  ctx.save();
  ctx.beginPath();
  ctx.arc(plot.valToPos(time, "x", true), plot.valToPos(value, "y", true), px(radius), 0, 2 * Math.PI);
  ctx.setLineDash([]);
  Object.assign(ctx, { strokeStyle: colour, fillStyle: isHollow ? resolve("--surface") : colour, lineWidth: px(1.5) });
  ctx.fill();
  ctx.stroke();
  ctx.restore();
}
