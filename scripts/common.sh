# shellcheck shell=bash
# What the scripts share: finding or installing system packages, and building the program. Nothing here prints on standard output.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
runtime_packages=(mpich libhdf5-mpich-103-1 libmetis5)

# The program is built apart from the tests, because their options differ and each build would undo the other.
build_folder=$root/artifacts/script
program=$build_folder/program/hpcdg.dll

export DOTNET_NOLOGO=1

# fail STATUS MESSAGE
fail() {
  printf '%s\n' "$2" >&2
  exit "$1"
}

# locked COMMAND...: runs it while no other script installs or builds. Its children get neither the lock nor standard input.
locked() {
  if ! mkdir -p "$root/artifacts" 2> /dev/null || [[ ! -w $root/artifacts ]]; then
    fail 3 "Cannot write in $root/artifacts, where hpcdg is built. Use a copy of the project that you own."
  fi
  (
    flock 9
    "$@" 9>&-
  ) 9>> "$root/artifacts/lock" < /dev/null >&2
}

# Debian's plain mpiexec is Open MPI's whenever that is installed too.
mpich_launcher() {
  command -v mpiexec.mpich || command -v mpiexec.hydra || {
    [[ $(mpiexec --version 2> /dev/null) == *HYDRA* ]] && command -v mpiexec
  }
}

has_library() {
  local folder folders
  IFS=: read -ra folders <<< "${LD_LIBRARY_PATH-}"
  for folder in "${folders[@]}"; do
    [[ -e $folder/$1 ]] && return
  done
  [[ $(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2> /dev/null) == *$'\t'"$1 "* ]]
}

# Looks for what a Debian package provides, so that a machine which has it from elsewhere passes.
has_package() {
  case $1 in
    mpich) mpich_launcher > /dev/null && has_library libmpich.so.12 ;;
    libhdf5-mpich-103-1) has_library libhdf5_mpich.so.103 ;;
    libmetis5) has_library libmetis.so.5 ;;
    fonts-dejavu-core) [[ -n $(find /usr/share/fonts -name '*.[ot]tf' -print -quit 2> /dev/null) ]] ;;
    munge | slurmctld | slurmd) [[ -x /usr/sbin/${1/munge/munged} ]] ;;
    slurm-client) command -v sbatch > /dev/null ;;
    libpmix-dev) has_library libpmix.so ;;
    python3) [[ -x /usr/bin/python3 ]] ;;
    python3-petsc4py) compgen -G '/usr/lib/petscdir/*/*-real/lib/python3/dist-packages/petsc4py' > /dev/null ;;
    python3-vtk9) /usr/bin/python3 -c 'import vtkmodules' 2> /dev/null ;;
    python3-netcdf4) /usr/bin/python3 -c 'import netCDF4' 2> /dev/null ;;
    python3-*) /usr/bin/python3 -c "import ${1#python3-}" 2> /dev/null ;;
    *) command -v "$1" > /dev/null ;;
  esac
}

missing_packages() {
  local package missing=()
  for package; do
    has_package "$package" || missing+=("$package")
  done
  echo "${missing[*]}"
}

# Looks again, because another script may have installed them while this one waited for the lock.
install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300) log=$root/artifacts/install.log
  read -ra missing <<< "$(missing_packages "$@")"
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || apt=(sudo -n "${apt[@]}")

  echo "Installing ${missing[*]} ..."
  # One source out of reach fails the update, while the others may well have the packages.
  "${apt[@]}" update > "$log" 2>&1 || true
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >> "$log" 2>&1 \
    || fail 3 "$(tail -n 5 "$log")"$'\n'"Could not install ${missing[*]}. The whole log is $log."
}

# require [PACKAGE]...: the .NET SDK, what the program needs to run, and these Debian packages besides.
require() {
  command -v dotnet > /dev/null || fail 3 "Cannot find dotnet on PATH. Install the .NET 10 SDK."
  local missing
  missing=$(missing_packages "${runtime_packages[@]}" "$@")
  [[ -n $missing ]] || return 0
  command -v apt-get > /dev/null || fail 3 "Missing system packages. Install your system's equivalents of Debian's $missing."
  ((EUID == 0)) || sudo -n true 2> /dev/null || fail 3 "Missing system packages. Install them with: sudo apt-get install $missing"
  locked install_packages "${runtime_packages[@]}" "$@"
}

# By names and contents, because dates miss a file that was deleted or put back.
source_checksum() (
  cd "$root" && find src Directory.*.props -type f ! -name '.*' -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum
)

is_built() {
  [[ -f $program && $(cat "$build_folder/checksum" 2> /dev/null) == "$(source_checksum)" ]]
}

publish() {
  dotnet publish src/HpcDg.Cli --configuration Release --artifacts-path "$build_folder" --output "${program%/*}" --no-self-contained \
    --disable-build-servers -p:RunAnalyzers=false --verbosity quiet -consoleLoggerParameters:NoSummary "$@"
}

compile() {
  is_built && return
  local checksum log=$root/artifacts/build.log
  checksum=$(source_checksum)
  echo "Building hpcdg ..."
  # MSBuild goes by dates, so take away what it compiled before.
  rm -rf "$build_folder/checksum" "$build_folder"/obj/*/release*
  cd "$root" || return
  # Precompiling takes a third off the start of a run, but needs a compiler package that not every feed or processor has.
  publish --use-current-runtime -p:PublishReadyToRun=true > "$log" 2>&1 || publish > "$log" 2>&1 \
    || fail 3 "$(cat "$log")"$'\n'"Could not build hpcdg."
  echo "$checksum" > "$build_folder/checksum"
}

# Brings $program up to date with the sources.
build() {
  is_built || locked compile
}

# run_each FOLDER [NAME[:ARGUMENT,...]]...: the named Python files of a folder of scripts/, or all. Exits 1 if any misses a bound.
run_each() {
  local folder=$root/scripts/$1 known request words missed=()
  shift
  known=("$folder"/[!_]*.py)
  known=("${known[@]##*/}")
  known=("${known[@]%.py}")
  (($# > 0)) || set -- "${known[@]}"
  for request; do
    [[ ${request%%:*} =~ ^[a-z][a-z0-9_-]*$ && -f $folder/${request%%:*}.py ]] \
      || fail 2 "There is no '${request%%:*}' in $folder. Choose from: ${known[*]}."
  done

  require python3
  build
  [[ -z ${HPCDG_DATA-} ]] || HPCDG_DATA=$(realpath -m "$HPCDG_DATA")

  for request; do
    IFS=:, read -ra words <<< "$request"
    printf '\n## %s\n' "${words[0]}"
    # Debian's Python packages belong to this interpreter, and not to another that comes first on the path.
    PYTHONPATH=$root/scripts /usr/bin/python3 -B -u "$folder/${words[0]}.py" "${words[@]:1}" || missed+=("${words[0]}")
  done
  ((${#missed[@]} == 0)) || fail 1 "Missed: ${missed[*]}"
}
