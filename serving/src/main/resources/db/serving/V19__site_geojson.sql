-- The last good GeoJSON file of a feed's map, so that a server with no copy of the home can show it.
CREATE TABLE site_geojson (
    feed    text PRIMARY KEY,
    name    text NOT NULL,
    content text NOT NULL,
    digest  text NOT NULL
);
