package io.twolane.serving.file;

/** Where a history file stands. */
public enum FileState {
    /** The next batch run will load it. */
    WAITING,
    LOADED,
    /** None of this content was loaded. The rows of an earlier one under the same name are still there. */
    REFUSED,
    /** It is a copy of another file, in a feed with no identity by which repeated rows could be told. */
    DUPLICATE,
    /** The next batch run will remove its rows. */
    RETRACTING,
    RETRACTED
}
