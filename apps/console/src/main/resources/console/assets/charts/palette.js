export const COLOURS = 8;
const DASHES = [[], [7, 4], [2, 3]];

/** The CSS variable that colours the series at an index. */
export const seriesColour = (index) => `--series-${(index % COLOURS) + 1}`;

/** Once the colours are used up, dashes tell the lines apart. */
export const seriesDash = (index) => DASHES[Math.floor(index / COLOURS) % DASHES.length];

/** The dash of the second or third line that has a colour. */
export const variantDash = (variant) => DASHES[variant % DASHES.length];

/** A canvas cannot read CSS variables, so it asks for the theme's value at each draw. */
export const resolve = (variable) => getComputedStyle(document.documentElement).getPropertyValue(variable);
