# shellcheck shell=bash
# What the scripts in this folder share: finding JDK 25 or later, building when sources changed, and starting Java.

root=$(cd -P -- "${BASH_SOURCE[0]%/*}/.." && pwd)

fail() {
    printf 'covsketch: %s\n' "$*" >&2
    exit 1
}

# Reads the release file, because starting a JVM to ask would take far longer.
is_recent_java() {
    [[ -x $1/bin/java && -r $1/release && $(<"$1/release") =~ JAVA_VERSION=\"([0-9]+) ]] && ((BASH_REMATCH[1] >= 25)) &&
        [[ -x $1/bin/javac || ! -f $root/pom.xml ]]
}

use_first_recent_java() {
    local home
    for home; do
        if is_recent_java "$home"; then
            JAVA_HOME=$(CDPATH='' cd -- "$home" && pwd)
            export JAVA_HOME
            return
        fi
    done
    return 1
}

find_jdk() {
    use_first_recent_java "${JAVA_HOME:-/nonexistent}" && return
    local java
    while IFS= read -r java; do
        java=$(readlink -f -- "$java")
        use_first_recent_java "${java%/bin/java}" && return
    done < <(type -ap java)
    use_first_recent_java /usr/lib{,64}/jvm/* /usr/java/* /usr/local/*jdk* /opt/{,java/,jdk/}* \
        "${SDKMAN_DIR:-${HOME:-}/.sdkman}"/candidates/java/* \
        ~/{.jdks,.gradle/jdks,.asdf/installs/java,.local/share/mise/installs/java}/* \
        {,~}/Library/Java/JavaVirtualMachines/*/Contents/Home \
        {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home ||
        fail "found no JDK 25 or later. Install one (https://adoptium.net, or 'brew install openjdk'), or set JAVA_HOME to it."
}

# code_blocks LANGUAGE PAGE: prints the page's fenced blocks in that language.
code_blocks() {
    awk -v fence='```' -v language="$1" '$0 == fence { inside = 0 } inside; $0 == fence language { inside = 1 }' "$2"
}

maven() {
    type -P mvn >/dev/null ||
        fail "building needs Maven. Install it (https://maven.apache.org, or 'apt install maven')."
    mvn --batch-mode --no-transfer-progress "$@"
}

# package ARGUMENT...: has Maven build the jars, without checks or tests.
package() {
    maven -q -Dquick -Dmaven.test.skip -pl "$module" -am package "$@"
}

# package_with_dependencies FOLDER ARGUMENT...: also copies the jars that the module depends on.
package_with_dependencies() {
    package org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies "-DoutputDirectory=$PWD/$1" "${@:2}"
}

# build MODULE DEPENDENCY...: sets $jars to a folder with all that the module needs to run. The caller defines
# make_jars, which runs in a copy of the sources and leaves that in ./jars.
# A file for each module names that folder, and its time is that of the sources that were built.
build() {
    local module=$1 builds=$root/target/launcher sources=(pom.xml .mvn) part
    for part; do
        sources+=("$part/pom.xml" "$part/src/main")
    done
    if is_stale; then
        mkdir -p "$builds" 2>/dev/null || true
        [[ -w $builds ]] || fail "cannot build, because $builds is not writable."
        (
            # Builds share no folder, so the lock only saves a second launcher from repeating the work.
            if type -P flock >/dev/null; then flock 9; fi
            if is_stale; then rebuild; fi
        ) 9>"$builds/$module-lock" </dev/null >&2
    fi
    jars=$builds/$(<"$builds/$module")
}

# Deleting or renaming a file counts too, since that changes its folder's time.
is_stale() {
    [[ ! -f $builds/$module || -n $(cd "$root" && find "${sources[@]}" -newer "$builds/$module" -print -quit 2>&1) ]]
}

# Builds a copy of the sources, so that neither a running program nor another Maven sees half a build.
rebuild() {
    echo "covsketch: building $module; this happens on the first run, and after the sources change"
    local fresh previous='' log old
    work=$(mktemp -d "$builds/work.XXXXXX")
    trap 'rm -rf "$work"' EXIT
    fresh=$module.${work##*.}
    echo "$fresh" >"$work/stamp"
    (cd "$root" && tar -cf - "${sources[@]}") | tar -xf - -C "$work"
    # Maven reads every module's pom, even those that it does not build.
    (cd "$root" && tar -cf - ./*/pom.xml) | tar -xf - -C "$work"
    mkdir "$work/jars"
    if ! (cd "$work" && make_jars) >"$work/log" 2>&1; then
        log=$(<"$work/log")
        printf '%s\n' "${log//"$work"/$root}"
        fail "the build failed."
    fi
    if [[ -f $builds/$module ]]; then previous=$(<"$builds/$module"); fi
    for old in "$builds/$module".*; do
        # The previous build stays, for a program that is still running from it.
        [[ $old == "$builds/$previous" || $old -nt $work/stamp ]] || rm -rf "$old"
    done
    mv "$work/jars" "$builds/$fresh"
    mv "$work/stamp" "$builds/$module"
}

# is_given PATTERN: whether the user has given Java such a flag. Ours would override those in Java's own variables.
is_given() {
    [[ " ${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} " =~ $1 ]]
}

# Sets $heap to the flag for 60% of the memory. Java knows a control group's memory.max, but not its memory.high,
# past which the kernel slows the process to a crawl. COVSKETCH_SYSTEM_ROOT stands for / in tests.
size_heap() {
    local top=${COVSKETCH_SYSTEM_ROOT:-} line group='' file most limit
    heap=-XX:MaxRAMPercentage=60
    [[ -r $top/proc/self/cgroup && -r $top/proc/meminfo ]] || return 0
    while IFS= read -r line; do
        if [[ $line == 0::* ]]; then group=${line#0::}/; fi
    done <"$top/proc/self/cgroup"
    read -r _ most _ <"$top/proc/meminfo"
    most=$((most * 1024))
    while [[ $group == */* ]]; do
        group=${group%/*}
        for file in "$top/sys/fs/cgroup$group"/memory.{max,high}; do
            if [[ -r $file ]] && read -r limit <"$file" && [[ $limit != max ]] && ((limit < most)); then
                most=$limit
                heap=-Xmx$((most * 6 / 10240))k
            fi
        done
    done
}

# launch [JVM_FLAG...] MAIN_CLASS [ARGUMENT...]: becomes Java on $jars. JAVA_OPTS comes after the defaults, so wins.
launch() {
    local flags=(--enable-native-access=ALL-UNNAMED) heap
    is_given '-Djava\.awt\.headless' || flags+=(-Djava.awt.headless=true)
    if ! is_given '-Xmx|-XX:(MaxRAM|MaxHeapSize)'; then
        size_heap
        flags+=("$heap")
    fi
    # By default Java grows the heap to two thirds more than is in use, which for a million rows is over a gigabyte.
    is_given 'HeapFreeRatio|-Xm(in|ax)f' || flags+=(-XX:MinHeapFreeRatio=15)
    # Java refuses two collectors.
    if ! is_given '-XX:\+Use[A-Za-z1]+GC[[:space:]]'; then
        # Before JDK 25.0.3, G1 may move an array that JNI is using (JDK-8377811), as LAPACK and Parquet's codecs do.
        if [[ $(<"$JAVA_HOME/release") =~ JAVA_VERSION=\"25(\.0\.[012](\.[0-9]+)?)?\" ]]; then
            flags+=(-XX:+UseParallelGC)
        else
            flags+=(-XX:+UseG1GC)
        fi
    fi
    # With no locale at all, Java cannot open a file whose name is not ASCII.
    [[ -n ${LC_ALL:-}${LC_CTYPE:-}${LANG:-} ]] || export LC_CTYPE=C.UTF-8
    set -f
    # shellcheck disable=SC2086 # JAVA_OPTS is a list of words.
    exec "$JAVA_HOME/bin/java" "${flags[@]}" ${JAVA_OPTS:-} -cp "$jars/*" "$@"
}
