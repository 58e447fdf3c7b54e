// Loads Leaflet on first use, and types the part of it that the map needs.

/**
 * @typedef {[latitude: number, longitude: number]} Position
 * @typedef {{ isValid(): boolean }} Bounds
 * @typedef {{ properties: Record<string, unknown> | null }} Feature
 *
 * @typedef {object} LeafletMap
 * @property {(centre: Position, zoom: number) => LeafletMap} setView
 * @property {(bounds: Bounds, options: object) => void} fitBounds
 * @property {(listeners: Record<string, () => void>) => void} on
 * @property {{ enable(): void, disable(): void }} scrollWheelZoom
 * @property {() => void} invalidateSize
 * @property {() => void} remove
 *
 * @typedef {{ addTo(map: LeafletMap): Layer, remove(): void }} Layer
 *
 * @typedef {object} Path a marker, a line or an area
 * @property {(map: LeafletMap) => Path} addTo
 * @property {(content: HTMLElement, options: object) => Path} bindTooltip
 * @property {(content: HTMLElement, options: object) => Path} bindPopup
 * @property {() => { update(): void }} getTooltip
 * @property {() => SVGElement} getElement
 * @property {() => void} bringToFront
 * @property {() => void} bringToBack
 * @property {() => void} remove
 *
 * @typedef {object} Group
 * @property {(map: LeafletMap) => Group} addTo
 * @property {() => ((Path | Group) & { feature: Feature })[]} getLayers
 * @property {() => Bounds} getBounds
 * @property {() => void} bringToBack
 * @property {() => void} remove
 *
 * @typedef {object} Leaflet
 * @property {(element: HTMLElement, options: object) => LeafletMap} map
 * @property {(url: string, options: object) => Layer} tileLayer
 * @property {(position: Position, options: object) => Path} circleMarker
 * @property {(shapes: object | undefined, options: object) => Group} geoJSON
 * @property {(positions: Position[]) => Bounds} latLngBounds
 * @property {{ scale(options: object): Layer, zoom(options: object): Layer }} control
 * @property {Function} Polyline
 * @property {Function} Polygon
 */

const LIBRARY = "/lib/leaflet/leaflet-src.esm.js";

/** @returns {Promise<Leaflet>} */
export const loadLeaflet = () => import(LIBRARY);
