using System.Diagnostics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Cli;

/// <summary>Runs a copy of scripts/hpcdg with stand-ins for dotnet and apt-get, which record how they were called.</summary>
public sealed class ScriptTests : IDisposable
{
    const string Dotnet = """
        if [[ $1 == publish ]]; then
          echo build >> "$HOME/calls"
          echo chatter
          ! grep -rq broken src || exit 1
          mkdir -p artifacts/script/program && touch artifacts/script/program/hpcdg.dll
        else
          [[ ${PMI_RANK-0} != 0 ]] || echo "${PMI_SIZE-alone} in ${PWD##*/}:$(printf ' <%s>' "${@:2}")"
          exit "${STATUS-0}"
        fi
        """;

    readonly TemporaryFolder home = new();

    public ScriptTests()
    {
        Directory.CreateDirectory(home.File("the project/scripts"));
        foreach (string script in new[] { "scripts/hpcdg", "scripts/common.sh" })
            File.Copy(Repository.File(script), home.File($"the project/{script}"));
        home.Write("the project/Directory.Build.props", "");
        home.Write("the project/src/One.cs", "one");
        home.Write("the project/src/Two.cs", "two");
        Directory.CreateDirectory(home.File("my work"));
        StandIn("dotnet", Dotnet);
        StandIn("apt-get", """echo "apt-get $*" >> "$HOME/calls" """);
        StandIn("sudo", """shift; exec "$@" """);
        File.CreateSymbolicLink(home.File("bin/hpcdg"), home.File("the project/scripts/hpcdg"));
    }

    string[] Calls => File.ReadAllLines(home.File("calls"));

    public void Dispose() => home.Dispose();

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
        home.Write("the project/src/One.cs", "broken");
        Assert.Equal(new Outcome(3, "", "Building hpcdg ...\nchatter\nCould not build hpcdg.\n"), Shell("hpcdg"));
    }

    [Fact]
    public void It_installs_only_what_is_nowhere_to_be_found()
    {
        StandIn("ldconfig", @"printf '\tlibmpich.so.12 (libc6)\n'");
        home.Write("lib/libhdf5_mpich.so.103", "");
        Shell("LD_LIBRARY_PATH=$HOME/lib hpcdg").Expect(0);
        Assert.EndsWith("install -y --no-install-recommends libmetis5", Calls[1]);
    }

    [Theory]
    [InlineData("-n")]
    [InlineData("-n 0 run")]
    [InlineData("-n -2 run")]
    [InlineData("-n run case.toml")]
    [InlineData("-n 18446744073709551618 run")]
    public void A_bad_number_of_ranks_is_bad_input(string arguments) =>
        Assert.StartsWith("-n takes", Shell($"hpcdg {arguments}").Expect(2).Errors);

    void StandIn(string name, string body) => Command.Run("chmod", "+x", home.Write($"bin/{name}", $"#!/bin/bash\n{body}\n")).Expect(0);

    Outcome Shell(string line) => Command.Run(new ProcessStartInfo("bash", ["-c", $"PATH=$HOME/bin:$PATH; {line}"])
    {
        WorkingDirectory = home.File("my work"),
        Environment = { ["HOME"] = home.Root },
    });
}
