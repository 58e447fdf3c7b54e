// The type of a feed as `GET /api/feeds/{feed}` describes it, as far as the checked scripts use it.

/**
 * @typedef {object} Feed
 * @property {string} name
 * @property {string} file
 * @property {string} timezone
 * @property {string} time
 * @property {string[]} identity
 * @property {string | null} every
 * @property {{ key: string, file: string | null } | null} sites
 * @property {{ dag_id: string }} history
 * @property {{ topic: string } | null} stream
 * @property {{ name: string, dimensions: string[], grains: { name: string, seconds: number }[] }[]} views
 */

export {};
