# shellcheck shell=bash
# What the scripts share: finding or installing system packages, and building the program. Nothing here prints on standard output.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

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

list_system_libraries() {
  mapfile -t system_libraries < <(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2> /dev/null | grep -oP '^\t\Klib(mpi|hdf5|metis)\S*')
}

# has_library PATTERN: in the folders that the program searches too.
has_library() {
  local folder folders launcher name
  IFS=: read -ra folders <<< "${LD_LIBRARY_PATH-}:${CRAY_LD_LIBRARY_PATH-}"
  if launcher=$(command -v mpiexec); then folders+=("${launcher%/*}"/../{lib,lib64,lib/release}); fi
  for folder in "${folders[@]}"; do
    [[ -n $folder ]] && compgen -G "$folder/$1" > /dev/null && return
  done
  for name in "${system_libraries[@]}"; do
    # shellcheck disable=SC2053 # It is a pattern.
    [[ $name == $1 ]] && return
  done
  return 1
}

# The MPI whose packages are wanted: the one asked for, or else MPICH, unless Open MPI is further along.
mpi_family() {
  case ${HPCDG_MPI-} in
    mpich | openmpi) echo "$HPCDG_MPI" && return ;;
  esac
  if has_package openmpi-bin && ! { has_package mpich && { has_package libhdf5-mpich || ! has_package libhdf5-openmpi; }; }; then
    echo openmpi
  else
    echo mpich
  fi
}

# What the program needs to run, less what a variable points to.
runtime_packages() {
  local family
  family=$(mpi_family)
  [[ -n ${HPCDG_MPI_LIBRARY-} ]] || echo "${family/openmpi/openmpi-bin}"
  [[ -n ${HPCDG_MPI_LIBRARY-}${HPCDG_HDF5_LIBRARY-} ]] || echo "libhdf5-$family"
  [[ -n ${HPCDG_METIS_LIBRARY-} ]] || echo libmetis5
}

# Looks for what a Debian package provides, so that a machine which has it from elsewhere passes.
has_package() {
  case $1 in
    mpich)
      { command -v mpiexec.mpich || command -v mpiexec.hydra || [[ -n ${CRAY_LD_LIBRARY_PATH-} ]]; } > /dev/null \
        && { has_library libmpich.so.12 || has_library libmpi.so.12 || has_library libmpi.so.0 || has_library 'libmpi_*.so.12'; }
      ;;
    openmpi-bin) command -v ompi_info > /dev/null && has_library libmpi.so.40 ;;
    libhdf5-*) has_library "${1/-/_}.so*" || has_library 'libhdf5.so*' || has_library 'libhdf5_parallel*.so*' ;;
    libmetis5) has_library 'libmetis.so*' ;;
    fonts-dejavu-core) [[ -n $(find /usr/share/fonts -name '*.[ot]tf' -print -quit 2> /dev/null) ]] ;;
    munge | slurmctld | slurmd) [[ -x /usr/sbin/${1/munge/munged} ]] ;;
    slurm-client) command -v sbatch > /dev/null ;;
    libpmix-dev) compgen -G '/usr/lib/*/libpmix.so' > /dev/null ;;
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

# HDF5's packages carry a version, which differs from one release of Debian or Ubuntu to the next.
debian_names() {
  local package
  for package; do
    if [[ $package == libhdf5-* ]]; then
      apt-cache pkgnames "$package-" 2> /dev/null | grep -m 1 -E "^$package-[0-9]" || echo "$package-dev"
    else
      echo "$package"
    fi
  done | xargs
}

# Looks again, because another script may have installed them while this one waited for the lock.
install_packages() {
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300) log=$root/artifacts/install.log
  list_system_libraries
  read -ra missing <<< "$(missing_packages "$@")"
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || apt=(sudo -n "${apt[@]}")

  echo "Installing ${missing[*]} ..."
  # One source out of reach fails the update, while the others may well have the packages.
  "${apt[@]}" update > "$log" 2>&1 || true
  read -ra missing <<< "$(debian_names "${missing[@]}")"
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >> "$log" 2>&1 \
    || fail 3 "$(tail -n 5 "$log")"$'\n'"Could not install ${missing[*]}. The whole log is $log."
}

require_sdk() {
  command -v dotnet > /dev/null || fail 3 "Cannot find dotnet on PATH. Install the .NET 10 SDK."
}

# require [PACKAGE]...: the .NET SDK, what the program needs to run, and these Debian packages besides.
require() {
  local wanted missing
  require_sdk
  list_system_libraries
  mapfile -t wanted < <(runtime_packages)
  read -ra missing <<< "$(missing_packages "${wanted[@]}" "$@")"
  ((${#missing[@]} > 0)) || return 0
  command -v apt-get > /dev/null || fail 3 "Missing system packages. Install your system's equivalents of Debian's ${missing[*]}."
  ((EUID == 0)) || sudo -n true 2> /dev/null \
    || fail 3 "Missing system packages. Install them with: sudo apt-get install $(debian_names "${missing[@]}")"
  locked install_packages "${missing[@]}"
}

# By names and contents, because dates miss a file that was deleted or put back.
source_checksum() (
  cd "$root" && find src Directory.*.props -type f ! -name '.*' -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum
)

is_built() {
  [[ -f $program && $(cat "$build_folder/checksum" 2> /dev/null) == "$(source_checksum)" ]]
}

# publish FOLDER OPTION...: builds in the folder, and leaves the result in FOLDER/program.
publish() {
  dotnet publish src/HpcDg.Cli --configuration Release --artifacts-path "$1" --output "$1/program" \
    --disable-build-servers -p:RunAnalyzers=false --verbosity quiet -consoleLoggerParameters:NoSummary "${@:2}"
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
  publish "$build_folder" --no-self-contained --use-current-runtime -p:PublishReadyToRun=true > "$log" 2>&1 \
    || publish "$build_folder" --no-self-contained > "$log" 2>&1 \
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
  [[ -n ${HPCDG_PROGRAM-} ]] || build
  HPCDG_PROGRAM=$(realpath -m "${HPCDG_PROGRAM:-$program}")
  export HPCDG_PROGRAM
  [[ -z ${HPCDG_DATA-} ]] || HPCDG_DATA=$(realpath -m "$HPCDG_DATA")

  for request; do
    IFS=:, read -ra words <<< "$request"
    printf '\n## %s\n' "${words[0]}"
    # Debian's Python packages belong to this interpreter, and not to another that comes first on the path.
    PYTHONPATH=$root/scripts /usr/bin/python3 -B -u "$folder/${words[0]}.py" "${words[@]:1}" || missed+=("${words[0]}")
  done
  ((${#missed[@]} == 0)) || fail 1 "Missed: ${missed[*]}"
}
