// What lies under a map's markers: the operator's tiles, and the shapes of the feed's GeoJSON.
import { html } from "../core/html.js";
import { colour, filled } from "./paint.js";

/** @import { Feature, Group, Layer, Leaflet, LeafletMap, Path, Position } from "./leaflet.js" */
/** @import { MapModel, Spot } from "./site-map.js" */

/**
 * The colour that a feature asks for. Anything but a plain one could name an image of another host.
 * @param {unknown} value
 */
const plainColour = (value) => (typeof value === "string" && /^#([\da-f]{3}){1,2}$/i.test(value) ? value : "");

/**
 * The key of the site that a feature stands for, if it names one.
 * @param {Feature} feature
 * @param {string} keyColumn
 */
export const keyOf = ({ properties }, keyColumn) => {
  const key = properties?.[keyColumn];
  return typeof key === "string" || typeof key === "number" ? String(key) : undefined;
};

export class Background {
  #leaflet;
  #map;
  /** @type {Partial<MapModel>} */
  #model = {};
  /** @type {Layer | undefined} */
  #tiles;
  /** @type {Group | undefined} */
  #shapes;
  /** @type {{ key: string, path: Path, tip: HTMLElement }[]} */
  #keyed = [];

  /**
   * @param {Leaflet} leaflet
   * @param {LeafletMap} map
   */
  constructor(leaflet, map) {
    this.#leaflet = leaflet;
    this.#map = map;
  }

  /**
   * Says whether the shapes have changed.
   * @param {MapModel} model
   */
  show(model) {
    const { tiles, shapes } = this.#model;
    this.#model = model;
    if (model.tiles !== tiles) {
      this.#tiles?.remove();
      // Public tile servers refuse a request that does not say which site it is for.
      const options = { maxZoom: 19, referrerPolicy: "strict-origin" };
      this.#tiles = model.tiles ? this.#leaflet.tileLayer(model.tiles, options).addTo(this.#map) : undefined;
    }
    if (model.shapes !== shapes) this.#drawShapes(model);
    return model.shapes !== shapes;
  }

  bounds() {
    return this.#shapes?.getBounds();
  }

  /**
   * Colours each shape that stands for a site, such as its stretch of road.
   * @param {Spot[]} spots
   */
  paint(spots) {
    const byKey = new Map(spots.map((spot) => [spot.key, spot]));
    for (const { key, path, tip } of this.#keyed) {
      const [spot, element] = [byKey.get(key), path.getElement()];
      element.style.setProperty("--value", spot?.strength === undefined ? "" : colour(spot.strength));
      element.classList.toggle("valued", spot?.strength !== undefined);
      filled(html`${spot?.label ?? key} <b>${spot?.text}</b>`, tip);
    }
  }

  /** @param {MapModel} model */
  #drawShapes({ shapes, keyColumn }) {
    const leaflet = this.#leaflet;
    this.#shapes?.remove();
    this.#keyed = [];
    /** @type {(feature: Feature, position: Position) => Path} */
    const pointToLayer = (feature, position) => leaflet.circleMarker(position, { radius: 3 });
    this.#shapes = leaflet.geoJSON(shapes, { pointToLayer }).addTo(this.#map);
    /** @type {(layer: Path | Group, feature: Feature) => void} */
    const dress = (layer, feature) => {
      if ("getLayers" in layer) return layer.getLayers().forEach((part) => dress(part, feature));
      const element = layer.getElement();
      const isLine = layer instanceof leaflet.Polyline && !(layer instanceof leaflet.Polygon);
      element.classList.add("shape", isLine ? "line" : "area");
      element.style.setProperty("--own", plainColour(feature.properties?.[isLine ? "stroke" : "fill"]));
      const [key, name] = [keyOf(feature, keyColumn), feature.properties?.name];
      const tip = filled(typeof name === "string" ? name : "");
      if (key !== undefined) this.#keyed.push({ key, path: layer, tip });
      if (key !== undefined || tip.textContent) layer.bindTooltip(tip, { sticky: true });
    };
    const layers = this.#shapes.getLayers();
    layers.forEach((layer) => dress(layer, layer.feature));
    // From the last to the first, so that they keep the file's order under the markers.
    layers.toReversed().forEach((layer) => layer.bringToBack());
  }
}
