using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cli;

/// <summary>Runs a copy of scripts/hpcdg with stand-ins for dotnet and apt-get, which record how they were called.</summary>
public sealed class ScriptTests : ScriptTest
{
    const string Dotnet = """
        if [[ $1 == publish ]]; then
          echo build >> "$HOME/calls"
          echo chatter
          ! grep -rq broken src || exit 1
          mkdir -p artifacts/script/program && touch artifacts/script/program/hpcdg.dll
        elif [[ ${2-} == launcher ]]; then
          printf '%s\n' ${LAUNCHER-mpiexec.mpich -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1} -n "$3"
        else
          [[ ${PMI_RANK-0} != 0 ]] || echo "${PMI_SIZE-alone} in ${PWD##*/}:$(printf ' <%s>' "${@:2}")"
          exit "${STATUS-0}"
        fi
        """;

    public ScriptTests()
    {
        Home.Write("the project/Directory.Build.props", "");
        Home.Write("the project/src/One.cs", "one");
        Home.Write("the project/src/Two.cs", "two");
        StandIn("dotnet", Dotnet);
        StandIn("apt-get", """echo "apt-get $*" >> "$HOME/calls" """);
        StandIn("sudo", """shift; exec "$@" """);
        File.CreateSymbolicLink(Home.File("bin/hpcdg"), Home.File("the project/scripts/hpcdg"));
    }

    string[] Calls => File.ReadAllLines(Home.File("calls"));

    [Theory]
    [InlineData("", "alone")]
    [InlineData("-n 3", "3")]
    public void Folder_arguments_status_and_standard_input_stay_the_callers(string ranks, string size) =>
        Assert.Equal(
            new Outcome(0, $"{size} in my work: <run> <a b> <$x*>\n4\nnext line\n", "Building hpcdg ...\n"),
            Shell($"echo next line | {{ STATUS=4 hpcdg {ranks} run 'a b' '$x*'; echo $?; cat; }}"));

    [Fact]
    public void It_builds_once_for_each_change_of_the_sources()
    {
        Shell("hpcdg & hpcdg & hpcdg & wait; hpcdg").Expect(0);
        Assert.Single(Calls);
        Shell("cd ../the*/src; echo three > One.cs; touch -d 2001-01-01 One.cs; hpcdg; rm Two.cs; hpcdg; hpcdg").Expect(0);
        Assert.Equal(3, Calls.Length);
    }

    [Fact]
    public void A_failed_build_is_shown_and_the_old_program_is_not_run()
    {
        Shell("hpcdg").Expect(0);
        Home.Write("the project/src/One.cs", "broken");
        Assert.Equal(new Outcome(3, "", "Building hpcdg ...\nchatter\nCould not build hpcdg.\n"), Shell("hpcdg"));
    }

    [Fact]
    public void It_installs_only_what_is_nowhere_to_be_found()
    {
        StandIn("ldconfig", @"printf '\tlibmpich.so.12 (libc6)\n'");
        Home.Write("lib/libhdf5_mpich.so.103", "");
        Shell("LD_LIBRARY_PATH=$HOME/lib hpcdg").Expect(0);
        Assert.EndsWith("install -y --no-install-recommends libmetis5", Calls[1]);
    }

    [Fact]
    public void A_machine_with_Open_MPI_alone_is_not_given_MPICH()
    {
        StandIn("ldconfig", @"printf '\t%s (libc6)\n' libmpi.so.40 libmetis.so.5");
        Shell("hpcdg").Expect(0);
        Assert.Matches(@"--no-install-recommends libhdf5-openmpi-\S+$", Calls[1]);
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void Open_MPI_is_sent_the_one_signal_that_it_does_not_follow_with_a_kill(string signal)
    {
        StandIn("orterun", $"trap 'exit 4' USR1; sleep 0.2; kill -{signal} $PPID; for _ in {{1..100}}; do sleep 0.1; done");
        Shell("LAUNCHER=orterun exec env --default-signal=INT hpcdg -n 2 run").Expect(4);
    }

    [Theory]
    [InlineData("-n")]
    [InlineData("-n 0 run")]
    [InlineData("-n -2 run")]
    [InlineData("-n run case.toml")]
    [InlineData("-n 18446744073709551618 run")]
    public void A_bad_number_of_ranks_is_bad_input(string arguments) =>
        Assert.StartsWith("-n takes", Shell($"hpcdg {arguments}").Expect(2).Errors);
}
