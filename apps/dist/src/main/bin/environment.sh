# shellcheck shell=sh
# What both launchers need before they can start a JVM.

# Whether the folder $1 is a Java 17 or 21 that has the program $2.
is_supported_java() {
  [ -x "$1/bin/$2" ] && grep -Eqs '^JAVA_VERSION="(17|21)[."]' "$1/release"
}

# Points JAVA_HOME at a Java 17 or 21 with the program $1 (java or javac), or exits. Spark runs on no other.
use_java() {
  if [ -n "${TWOLANE_JAVA_HOME:-}" ]; then
    if ! is_supported_java "$TWOLANE_JAVA_HOME" "$1"; then
      echo "twolane: TWOLANE_JAVA_HOME is $TWOLANE_JAVA_HOME, which is not a Java 17 or 21 with bin/$1" >&2
      exit 1
    fi
    export JAVA_HOME="$TWOLANE_JAVA_HOME"
    return
  fi
  on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || on_path=
  for candidate in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/* /opt/java/* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home "${HOME:-}"/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home /usr/local/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
    if is_supported_java "$candidate" "$1"; then
      export JAVA_HOME="$candidate"
      return
    fi
  done
  echo "twolane: Java 17 or 21 is needed and no such $1 was found; install a JDK or set JAVA_HOME" >&2
  exit 1
}

# Under any other locale Java turns what is not ASCII, in file names, arguments and variables, into question marks.
use_utf8() {
  if [ "$(locale charmap 2>/dev/null)" != UTF-8 ]; then
    case $(uname) in
      Darwin) export LC_ALL=en_US.UTF-8 ;;
      *) export LC_ALL=C.UTF-8 ;;
    esac
  fi
}
