// The shapes that the dashboard's modules share. Times are milliseconds since 1970.

/** @typedef {{from: number, to: number}} Period without its end */

/**
 * A stretch of time that the page or a panel shows: a `length` that ends now, or `from` and `to`.
 *
 * @typedef {object} Range
 * @property {string} name
 * @property {number} [length]
 * @property {number} [from]
 * @property {number} [to]
 * @property {boolean} [isLatest] it stands apart from the page's range, hours and days
 * @property {boolean} [isSettled] it lies in the past, so its answers change seldom
 * @property {string} [slot] ranges of one slot show each other's answers until their own come
 */

/** @typedef {{name: string, seconds: number, keep?: string, isMonth?: boolean}} Grain */
/** @typedef {{name: string, kind: string, argument?: string | null, condition?: string | null}} Measure */

/** @typedef {{name: string, dimensions: string[], grains: Grain[], measures: Measure[], span?: Period}} View */

/**
 * A feed as the API describes it, with the key and the worst value of each of its alerts.
 *
 * @typedef {object} Feed
 * @property {string} name
 * @property {string} timezone
 * @property {string[]} identity
 * @property {string} time
 * @property {string | null} every
 * @property {{key: string} | null} sites
 * @property {object | null} stream
 * @property {{name: string, unit: string | null}[]} columns
 * @property {View[]} views
 * @property {Record<string, {key: string[], worst: string | null}>} watches
 */

/** @typedef {{name: string, unit?: string | null, adds_up?: boolean}} Figure */

/**
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} prefix of the address's parameters that change it
 * @property {string} type
 * @property {string} title
 * @property {string} source
 * @property {string} name of its view, report or alert
 * @property {Figure[]} figures
 * @property {string | null} by
 * @property {string | null} grain
 * @property {number | null} min
 * @property {number | null} max
 * @property {number} top
 * @property {string} order
 * @property {number} usual
 */

/** @typedef {Record<string, any>} Row */
/** @typedef {{rows: Row[], covers: {from: string | null, to: string | null}, next: string | null}} Answer */
/** @typedef {{data?: Answer, error?: Error}} Source */
/** @typedef {[number, number]} Point the start of a window, and its value */
/** @typedef {import("./view-query.js").ViewQuery} ViewQuery */

export {};
