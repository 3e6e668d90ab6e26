# Functions for the Bash scripts of this project.

say() { echo "$*" >&2; }

fail() {
  say "error: $*"
  exit 1
}

# Waits for a lock on the given file, and holds it until the script ends. The lock belongs to the
# open file, so it outlives the helper that takes it. macOS has no flock, but it has Perl.
lock() {
  exec 9>"$1"
  if command -v flock >/dev/null; then
    flock 9
  else
    perl -MFcntl=:flock -e 'open(my $file, ">&=", 9) or die; flock($file, LOCK_EX) or die'
  fi
}

# Sets $work to a new hidden folder inside the given one, which goes when the script ends.
make_work_folder() {
  work=$(mktemp -d "$1/.work.XXXXXX")
  trap 'rm -rf "$work"' EXIT
}

# Installs the Debian packages unless the command is there: need COMMAND PACKAGE...
need() {
  command -v "$1" >/dev/null || install_packages "${@:2}"
}

install_packages() {
  command -v apt-get >/dev/null || fail "Install these first: $*"
  say "Installing $*"
  patient_apt update
  patient_apt install --no-install-recommends "$@"
}

# Runs apt-get, waiting up to ten minutes for its locks: a fresh machine is often updating itself.
# Apt's own timeout covers only dpkg's lock, not those on its lists and downloads.
patient_apt() {
  local output told= deadline=$((SECONDS + 600)) as_root=(env)
  ((EUID == 0)) || as_root=(sudo env)
  until output=$("${as_root[@]}" LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get -qq "$@" 2>&1); do
    [[ $output == *"Could not get lock"* ]] && ((SECONDS < deadline)) ||
      fail "apt-get $1 failed:"$'\n'"$output"
    [[ -n $told ]] || say "Waiting for another process that is using apt."
    told=yes
    sleep 1
  done
}
