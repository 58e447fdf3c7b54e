package io.twolane.scheduler.dag;

/** The YAML text of one DAG, and the file to blame for it, relative to the home. */
public record DagSource(String file, String text) {
    /** The file's name without its folder and extension. */
    String stem() {
        return file.substring(file.lastIndexOf('/') + 1).replaceFirst("\\.ya?ml$", "");
    }
}
