// The element that holds a Leaflet map. The library is fetched when the first one is shown.
import { html } from "../core/html.js";
import { Background } from "./background.js";
import { loadLeaflet } from "./leaflet.js";
import { colour, filled } from "./paint.js";

/** @import { Leaflet, LeafletMap, Path } from "./leaflet.js" */
/** @import { Place } from "./places.js" */

/**
 * @typedef {Place & { text: string, details?: string, href: string, strength: number | undefined }} Spot a place as it is
 *   shown. One with no strength has no value, and is hollow. Its `details` take the place of its `text` where there is room.
 * @typedef {{ spots: Spot[], keyColumn: string, shapes?: object, tiles?: string }} MapModel
 */

/** With more spots their labels would cover each other, so they show on pointing. */
const MOST_LABELLED = 8;
const MOST_LARGE = 100;
const LARGE = { radius: 9, weight: 1.25, className: "spot" };
const SMALL = { radius: 4, weight: 0.4, className: "spot" };

class SiteMap extends HTMLElement {
  /** @type {MapModel | undefined} */
  #model;
  /** @type {{ leaflet: Leaflet, map: LeafletMap, background: Background } | undefined} */
  #made;
  /** @type {Map<string, { marker: Path, tip: HTMLElement, popup: HTMLElement }>} */
  #markers = new Map();
  #resizing = new ResizeObserver(() => this.#fit());
  #shown = "";
  #isSteered = false;

  /** @param {MapModel} model */
  set model(model) {
    this.#model = model;
    this.#draw();
  }

  async connectedCallback() {
    const leaflet = await loadLeaflet();
    if (!this.isConnected || this.#made) return;
    const options = { attributionControl: false, zoomControl: false, scrollWheelZoom: false, zoomSnap: 0.25, maxZoom: 19 };
    // An animation that is under way when the page is left would fail at its end.
    const map = leaflet.map(this, { ...options, zoomAnimation: false }).setView([0, 0], 1);
    // The wheel scrolls the page until the reader has turned to the map.
    map.on({ focus: () => map.scrollWheelZoom.enable(), blur: () => map.scrollWheelZoom.disable() });
    ["pointerdown", "keydown"].forEach((name) => this.addEventListener(name, () => (this.#isSteered = true), true));
    leaflet.control.zoom({ position: "bottomright" }).addTo(map);
    leaflet.control.scale({ imperial: false }).addTo(map);
    this.#made = { leaflet, map, background: new Background(leaflet, map) };
    this.#resizing.observe(this);
    this.#draw();
  }

  disconnectedCallback() {
    this.#resizing.disconnect();
    this.#made?.map.remove();
    this.#made = undefined;
    this.#markers.clear();
    this.#shown = "";
  }

  #draw() {
    if (!this.#made || !this.#model) return;
    const { spots } = this.#model;
    const isNewBackground = this.#made.background.show(this.#model);
    const shown = JSON.stringify(spots);
    if (shown === this.#shown && !isNewBackground) return;
    this.#shown = shown;
    this.#made.background.paint(spots);
    const placed = spots.filter((spot) => spot.position);
    const isMoved = placed.length !== this.#markers.size || placed.some(({ id }) => !this.#markers.has(id));
    if (isMoved) {
      this.#markers.forEach(({ marker }) => marker.remove());
      this.#markers.clear();
      // The strongest lie on top.
      placed.sort((a, b) => (a.strength ?? -1) - (b.strength ?? -1)).forEach((spot) => this.#add(spot, placed.length));
    }
    placed.forEach((spot) => this.#paint(spot, placed.length <= MOST_LABELLED));
    if (isMoved || isNewBackground) this.#fit();
  }

  /**
   * @param {Spot} spot
   * @param {number} among how many there are
   */
  #add({ id, position }, among) {
    if (!this.#made || !position) return;
    const [tip, popup] = [document.createElement("div"), document.createElement("div")];
    const marker = this.#made.leaflet
      .circleMarker(position, among > MOST_LARGE ? SMALL : LARGE)
      .bindTooltip(tip, { permanent: among <= MOST_LABELLED, direction: "top", offset: [0, -6] })
      .bindPopup(popup, { closeButton: false })
      .addTo(this.#made.map);
    this.#markers.set(id, { marker, tip, popup });
  }

  /**
   * @param {Spot} spot
   * @param {boolean} isLabelled
   */
  #paint({ id, name, label, text, details = text, href, strength }, isLabelled) {
    const drawn = this.#markers.get(id);
    if (!drawn) return;
    const { marker, tip, popup } = drawn;
    const shape = marker.getElement();
    const fill = strength === undefined ? "var(--surface)" : colour(strength);
    if (strength === 1 && shape.dataset.fill !== fill) marker.bringToFront();
    shape.style.fill = shape.dataset.fill = fill;
    shape.classList.toggle("hollow", strength === undefined);
    filled(html`${isLabelled ? name : label} <b>${text}</b>`, tip);
    filled(html`<strong>${label}</strong><br />${details}<br /><a href=${href}>Show its charts</a>`, popup);
    if (isLabelled) marker.getTooltip().update();
  }

  /** The map follows its spots until the reader moves it. */
  #fit() {
    if (!this.#made) return;
    const { leaflet, map, background } = this.#made;
    map.invalidateSize();
    const positions = this.#model?.spots.flatMap(({ position }) => (position ? [position] : [])) ?? [];
    const bounds = positions.length ? leaflet.latLngBounds(positions) : background.bounds();
    const padding = positions.length <= MOST_LABELLED ? [84, 44] : [16, 16];
    if (bounds?.isValid() && !this.#isSteered) map.fitBounds(bounds, { padding, maxZoom: 16, animate: false });
  }
}

customElements.define("site-map", SiteMap);
